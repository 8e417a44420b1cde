#include "engine/live/carriage.h"

#include "engine/protocol/conventions.h"

namespace edhoc::live {

Bytes prefixFor(const std::optional<Bytes>& serversId, const Definition& protocol) {
    return serversId ? encodeIdentifier(*serversId, protocol.conventions())
                     : Bytes{capture::message1Prefix};
}

} // namespace edhoc::live
