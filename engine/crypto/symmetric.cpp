#include "engine/crypto/symmetric.h"

#include "engine/base/text.h"
#include "engine/crypto/botan_compat.h"
#include "engine/crypto/other_hashes.h"

#include <botan/aead.h>
#include <botan/hash.h>
#include <botan/kdf.h>
#include <botan/mac.h>

#include <map>

namespace edhoc {
namespace {

/// Botan parses an algorithm's name on each look-up, which costs more than a short derivation.
template <typename Key, typename Create>
auto& reused(const Key& key, const Create& create) {
    thread_local std::map<Key, decltype(create())> instances;
    auto& instance = instances[key];
    if (!instance)
        instance = create();
    return *instance;
}

enum class HkdfStep { Extract, Expand };

Bytes hkdf(HkdfStep step, Hash hash, std::size_t length, ByteView secret, ByteView salt,
           ByteView info) {
    const Botan::KDF& kdf = reused(std::pair(step, hash), [=] {
        return Botan::KDF::create_or_throw(
            cat(step == HkdfStep::Extract ? "HKDF-Extract(" : "HKDF-Expand(", traitsOf(hash).name,
                ")"));
    });
    return botan::deriveKey(kdf, length, secret, salt, info);
}

/// KMAC256 with an empty customisation string (RFC 9528, 4.1.1 and 4.1.2).
Bytes kmac(ByteView key, ByteView input, std::size_t length) {
    const auto mac =
        Botan::MessageAuthenticationCode::create_or_throw(cat("KMAC-256(", 8 * length, ")"));
    mac->set_key(key.data(), key.size());
    mac->start();
    return toBytes(mac->process(input.data(), input.size()));
}

std::string botanName(Aead aead) {
    const AeadTraits traits = traitsOf(aead);
    if (aead == Aead::ChaCha20Poly1305)
        return "ChaCha20Poly1305";
    if (aead == Aead::A128Gcm || aead == Aead::A256Gcm)
        return cat("AES-", 8 * traits.keyLength, "/GCM");
    return cat("AES-128/CCM(", traits.tagLength, ",2)");
}

std::optional<Bytes> runAead(Aead aead, Botan::Cipher_Dir direction, const AeadInput& input) {
    Botan::AEAD_Mode* mode = &reused(std::pair(aead, direction), [=] {
        return Botan::AEAD_Mode::create_or_throw(botanName(aead), direction);
    });
    try {
        // A wrong tag leaves it in the middle of a message.
        mode->reset();
        mode->set_key(input.key.data(), input.key.size());
        mode->set_associated_data(input.associatedData.data(), input.associatedData.size());
        mode->start(input.iv.data(), input.iv.size());
        Botan::secure_vector<std::uint8_t> buffer(input.text.begin(), input.text.end());
        mode->finish(buffer);
        return toBytes(buffer);
    } catch (const Botan::Exception&) {
        return std::nullopt;
    }
}

} // namespace

Bytes digestNamed(const std::string& name, ByteView input) {
    Botan::HashFunction& function =
        reused(name, [&] { return Botan::HashFunction::create_or_throw(name); });
    return toBytes(function.process(input.data(), input.size()));
}

Bytes digest(Hash hash, ByteView input) {
    auto& function = reused(hash, [=] {
        return Botan::HashFunction::create_or_throw(
            hash == Hash::Shake256 ? "SHAKE-256(512)" : std::string(traitsOf(hash).name));
    });
    return toBytes(function.process(input.data(), input.size()));
}

Bytes extract(Hash hash, ByteView salt, ByteView ikm) {
    if (hash == Hash::Shake256)
        return kmac(salt, ikm, traitsOf(hash).length);
    return hkdf(HkdfStep::Extract, hash, traitsOf(hash).length, ikm, salt, {});
}

std::size_t maxExpandLength(Hash hash) {
    // KMAC has no limit of its own; this one is beyond any message.
    return hash == Hash::Shake256 ? std::size_t{1} << 20U : 255 * traitsOf(hash).length;
}

std::optional<Bytes> expand(Hash hash, ByteView prk, ByteView info, std::size_t length) {
    // Botan 2 would return fewer bytes without saying so.
    if (length > maxExpandLength(hash))
        return std::nullopt;
    if (length == 0)
        return Bytes();
    return hash == Hash::Shake256 ? kmac(prk, info, length)
                                  : hkdf(HkdfStep::Expand, hash, length, prk, {}, info);
}

std::optional<Bytes> encrypt(Aead aead, const AeadInput& input) {
    return runAead(aead, botan::encryption, input);
}

std::optional<Bytes> decrypt(Aead aead, const AeadInput& input) {
    if (input.text.size() < traitsOf(aead).tagLength)
        return std::nullopt;
    return runAead(aead, botan::decryption, input);
}

} // namespace edhoc
