#pragma once

// What the value of each known item looks like. A shape gives the value's parts, or nothing if
// the value is not of that shape.

#include "engine/cbor/reader.h"
#include "engine/ead/extensions.h"

namespace edhoc::ead {

/// The content of ead_value's byte string, or all that follows ERR_CODE.
struct Content {
    explicit Content(std::optional<ByteView> value);

    /// Empty for an item without a value.
    std::optional<ByteView> bytes;
    /// The bytes as a CBOR sequence; none if they are not one.
    std::vector<cbor::Item> items;
};

using Fit = std::optional<std::vector<Part>>;

namespace shape {

Fit anything(const Content& content);
Fit nothing(const Content& content);
Fit opaque(const Content& content);

Fit voucherInfo(const Content& content);
Fit voucher(const Content& content);
Fit accessDenied(const Content& content);
Fit lakersVoucherInfo(const Content& content);
Fit lakersVoucher(const Content& content);

Fit trigger(const Content& content);
Fit attestationProposal(const Content& content);
Fit attestationRequest(const Content& content);
Fit signedToken(const Content& content);
Fit resultProposal(const Content& content);
Fit resultRequest(const Content& content);

Fit profiles(const Content& content);
Fit flagAndProfiles(const Content& content);
Fit textAndProfiles(const Content& content);

Fit creationHints(const Content& content);

} // namespace shape
} // namespace edhoc::ead
