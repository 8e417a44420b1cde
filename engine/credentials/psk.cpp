#include "engine/credentials/psk.h"

#include "engine/base/text.h"
#include "engine/cbor/writer.h"

namespace edhoc {

std::optional<std::string> whyInvalidPsk(ByteView key) {
    if (key.size() < minPskSize || key.size() > maxPskSize)
        return cat("a PSK has ", minPskSize, " to ", maxPskSize, " bytes, not ", key.size());
    return std::nullopt;
}

Bytes makePskCcs(const std::string& subject, ByteView kid) {
    // { sub: subject, cnf: { COSE_Key: { kty: Symmetric, kid: kid } } }
    cbor::Writer out;
    out.map(2).integer(2).text(subject).integer(8).map(1).integer(1);
    return out.map(2).integer(1).integer(4).integer(2).bytes(kid).take();
}

} // namespace edhoc
