#include "engine/live/keygen.h"

#include "engine/cbor/diagnostic.h"
#include "engine/cbor/writer.h"
#include "engine/crypto/certificate.h"
#include "engine/crypto/der.h"
#include "engine/crypto/random.h"
#include "engine/protocol/encoding.h"

namespace edhoc::live {
namespace {

constexpr std::size_t maxSubject = 64;

Bytes compactKid(const std::optional<Credential>& peer) {
    for (;;)
        if (Bytes kid = freshBytes(1);
            encodeIdentifier(kid, Revision::Rfc9528) == kid && (!peer || peer->kid != kid))
            return kid;
}

Identity makeIdentity(const KeyRequest& request) {
    const Curve curve = request.curve;
    if (!isAvailable(curve))
        throw InputError(cat(traitsOf(curve).name, " needs Botan 3"));
    if (request.subject.empty() || request.subject.size() > maxSubject ||
        printable(request.subject) != request.subject)
        throw InputError(cat("the subject must be 1 to ", maxSubject, " bytes of printable text"));
    if (request.certificate && (curve == Curve::X25519 || curve == Curve::X448))
        throw InputError(
            cat(traitsOf(curve).name, " cannot sign, so it cannot sign its own certificate"));
    KeyOperations keys;
    const Bytes secret = freshPrivateKey(curve);
    const PublicKey key = keys.publicKey(curve, secret);
    const Credential credential =
        request.certificate
            ? parseCredential(cbor::Writer()
                                  .bytes(issueCertificate({request.subject, key}, request.subject,
                                                          curve, secret, keys))
                                  .take())
            : makeCcs(request.subject, request.kid.value_or(compactKid(request.peer)), key);
    return {credential,
            makeIdCred(request.certificate ? CredentialKind::X5t : CredentialKind::Kid, credential),
            secret};
}

std::string cArrays(const Identity& own) {
    std::string prefix = "edhoc_" + own.credential.subject;
    std::ranges::replace_if(
        prefix, [](unsigned char letter) { return letter > 127 || std::isalnum(letter) == 0; },
        '_');
    std::string text = cat("/* An EDHOC identity on ", traitsOf(own.credential.key.curve).name,
                           ". The private key is secret. */\n#include <stdint.h>\n");
    const auto add = [&](std::string_view name, const Bytes& bytes) {
        if (bytes.empty())
            return;
        text += cat("\nstatic const uint8_t ", prefix, "_", name, "[", bytes.size(), "] = {");
        for (std::size_t i = 0; i < bytes.size(); ++i)
            text += cat(i % 12 == 0 ? "\n    0x" : " 0x", toHex(Bytes{bytes[i]}), ",");
        text += "\n};\n";
    };
    add("private_key", own.privateKey);
    add("public_key_x", own.credential.key.x);
    add("public_key_y", own.credential.key.y);
    add("kid", own.credential.kid.value_or(Bytes()));
    add("id_cred", own.idCred);
    add("cred", own.credential.encoded);
    return text;
}

/// Serves aiocoap as a client of the URI and as the server at it.
std::string aiocoapCredentials(const KeyRequest& request, const Identity& own,
                               const Bytes& coseKey) {
    const auto byValue = [](const Credential& credential) {
        return cbor::diagnostic(makeIdCred(CredentialKind::Kccs, credential));
    };
    const std::string pattern = request.uri + (request.uri.ends_with('/') ? "*" : "/*");
    return cat("{\n  ", cbor::diagnostic(cbor::Writer().text(pattern).take()),
               ": {\"edhoc-oscore\": {\n    \"suite\": 2,\n    \"method\": 3,\n",
               "    \"own_cred_style\": \"", request.byValue ? "by-value" : "by-key-id", "\",\n",
               "    \"own_cred\": ", byValue(own.credential), ",\n",
               "    \"private_key\": ", cbor::diagnostic(coseKey), ",\n",
               "    \"peer_cred\": ", byValue(request.peer.value()), "\n  }}\n}\n");
}

} // namespace

std::vector<KeyFile> generateKeyFiles(const KeyRequest& request) {
    const auto suitsAiocoap = [](const Credential& credential) {
        return credential.format == CredentialFormat::Ccs && credential.key.curve == Curve::P256;
    };
    const Identity own = makeIdentity(request);
    if (request.peer && !(suitsAiocoap(own.credential) && suitsAiocoap(*request.peer)))
        throw InputError(
            "a peer is for aiocoap's credentials file, and aiocoap takes only a CCS on P-256");
    const std::string line = cat("CRED ", toHex(own.credential.encoded), "\n");
    const std::string about = cat(" on ", traitsOf(request.curve).name, ".\n");
    std::vector<KeyFile> files{
        {".keys", "private key and credential, for --keys",
         cat("# A private key and its credential", about, "SK   ", toHex(own.privateKey), "\n",
             line)},
        {".cred", "credential, for the peer's --keys", cat("# A public credential", about, line),
         FileAccess::Default},
        {".key.pem", "private key in PKCS #8",
         toPem("PRIVATE KEY", privateKeyToDer(request.curve, own.privateKey))},
        {".h", "keys and credential as C arrays", cArrays(own)}};
    if (request.certificate)
        files.push_back({".cert.pem", "self-signed certificate",
                         toPem("CERTIFICATE", cbor::parse(own.credential.encoded).content),
                         FileAccess::Default});
    if (suitsAiocoap(own.credential)) {
        // kty EC2, crv P-256 and d: aiocoap allows no more.
        const Bytes coseKey = cbor::Writer()
                                  .map(3)
                                  .integer(1)
                                  .integer(2)
                                  .integer(-1)
                                  .integer(1)
                                  .integer(-4)
                                  .bytes(own.privateKey)
                                  .take();
        files.push_back({".cosekey", "private key for aiocoap", {coseKey.begin(), coseKey.end()}});
        if (request.peer)
            files.push_back({".diag", "credentials file for aiocoap",
                             aiocoapCredentials(request, own, coseKey)});
    }
    return files;
}

} // namespace edhoc::live
