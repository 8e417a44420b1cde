#include "engine/credentials/psk.h"

#include "engine/base/text.h"
#include "engine/credentials/cose_key.h"

namespace edhoc {

std::optional<std::string> whyInvalidPsk(ByteView key) {
    if (key.size() < minPskSize || key.size() > maxPskSize)
        return cat("a PSK has ", minPskSize, " to ", maxPskSize, " bytes, not ", key.size());
    return std::nullopt;
}

Bytes makePskCcs(const std::string& subject, ByteView kid) {
    cbor::Writer out;
    cose::startCcs(out, subject);
    cose::writeSymmetricKey(out, kid);
    return out.take();
}

} // namespace edhoc
