#pragma once

// What the parts of TransactionCollector share.

#include "engine/capture/sessions/shapes.h"
#include "engine/capture/sessions/transactions.h"

namespace edhoc::capture {

/// After this many seconds a Message ID may be used anew (RFC 7252, 4.8.2).
inline constexpr double exchangeLifetime = 247;

inline constexpr std::string_view repeatReason = "a repeat of an earlier datagram";
inline constexpr std::string_view unrelatedReason = "CoAP that is no part of a handshake";

inline std::shared_ptr<const FrameCopy> copyOf(const Datagram& datagram, bool isRepeat = false) {
    return std::make_shared<const FrameCopy>(FrameCopy{datagram.place, datagram.from, datagram.to,
                                                       toBytes(datagram.payload), datagram.linkType,
                                                       toBytes(datagram.frame), isRepeat});
}

inline Part partIn(const Datagram& datagram, const coap::Message& message) {
    Part part = partOf(message, datagram.place);
    part.mayBeDamaged = datagram.mayBeDamaged;
    return part;
}

inline bool isLabelledEdhoc(const coap::Body& body) {
    return body.edhocPath || body.contentFormat == coap::edhocFormat ||
           body.contentFormat == coap::prefixedEdhocFormat;
}

} // namespace edhoc::capture
