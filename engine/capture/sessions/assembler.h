#pragma once

#include "engine/capture/sessions/exchange.h"

namespace edhoc::capture {

/// C_R, where the keys are there to decrypt it.
using ResponderIdOf = std::function<std::optional<Bytes>(const Exchange&)>;

struct Assembly {
    std::vector<Exchange> exchanges;
    /// Later messages whose message_1 was not captured.
    std::size_t orphans = 0;
};

/// Sorts CoAP transactions into sessions (RFC 9528, Appendix A.2; RFC 9668).
Assembly assemble(const std::vector<Transaction>& transactions, const ResponderIdOf& responderIdOf);

} // namespace edhoc::capture
