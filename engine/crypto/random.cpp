#include "engine/crypto/random.h"

#include "engine/base/text.h"
#include "engine/crypto/botan_compat.h"
#include "engine/crypto/public_key.h"
#include "engine/crypto/symmetric.h"

namespace edhoc {

Bytes freshBytes(std::size_t count) {
    Bytes bytes(count);
    botan::rng().randomize(bytes.data(), count);
    return bytes;
}

Bytes freshPrivateKey(Curve curve) {
    for (;;)
        if (Bytes key = freshBytes(traitsOf(curve).keyLength); !whyInvalidPrivateKey(curve, key))
            return key;
}

Seed freshSeed() {
    Seed seed = 0;
    for (const std::uint8_t byte : freshBytes(8))
        seed = seed << 8U | byte;
    return seed % 1'000'000'000;
}

Bytes seededPrivateKey(Seed seed, std::string_view purpose, Curve curve) {
    // Saved scenarios depend on this derivation, text for text.
    const Bytes prk = extract(Hash::Sha256, bytesOf("EDHOC Explorer seed"), bytesOf(cat(seed)));
    const CurveTraits traits = traitsOf(curve);
    for (int attempt = 0;; ++attempt) {
        const Bytes info = bytesOf(cat(purpose, "/", traits.name, "/", attempt));
        Bytes key = expand(Hash::Sha256, prk, info, traits.keyLength).value();
        if (!whyInvalidPrivateKey(curve, key))
            return key;
    }
}

} // namespace edhoc
