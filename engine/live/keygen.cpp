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

void checkSubject(const std::string& subject) {
    if (subject.empty() || subject.size() > maxSubject || printable(subject) != subject)
        throw InputError(cat("the subject must be 1 to ", maxSubject, " bytes of printable text"));
}

Identity makeIdentity(const KeyRequest& request) {
    const Curve curve = request.curve;
    if (!isAvailable(curve))
        throw InputError(cat(traitsOf(curve).name, " needs Botan 3"));
    if (isKem(curve))
        throw InputError(cat(traitsOf(curve).name, " keys are ephemeral only"));
    checkSubject(request.subject);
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

/// Empty arrays are left out.
std::string cArrays(const std::string& subject, const std::string& comment,
                    const std::vector<std::pair<std::string_view, Bytes>>& arrays) {
    std::string prefix = "edhoc_" + subject;
    std::ranges::replace_if(
        prefix, [](unsigned char letter) { return letter > 127 || std::isalnum(letter) == 0; },
        '_');
    std::string text = cat("/* ", comment, " */\n#include <stdint.h>\n");
    for (const auto& [name, bytes] : arrays) {
        if (bytes.empty())
            continue;
        text += cat("\nstatic const uint8_t ", prefix, "_", name, "[", bytes.size(), "] = {");
        for (std::size_t i = 0; i < bytes.size(); ++i)
            text += cat(i % 12 == 0 ? "\n    0x" : " 0x", toHex(Bytes{bytes[i]}), ",");
        text += "\n};\n";
    }
    return text;
}

std::string cArrays(const Identity& own) {
    const Credential& credential = own.credential;
    return cArrays(credential.subject,
                   cat("An EDHOC identity on ", traitsOf(credential.key.curve).name,
                       ". The private key is secret."),
                   {{"private_key", own.privateKey},
                    {"public_key_x", credential.key.x},
                    {"public_key_y", credential.key.y},
                    {"kid", credential.kid.value_or(Bytes())},
                    {"id_cred", own.idCred},
                    {"cred", credential.encoded}});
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

std::vector<KeyFile> generatePskFiles(const std::string& subject, const std::optional<Bytes>& kid) {
    constexpr std::size_t pskSize = 32;
    checkSubject(subject);
    const Bytes key = freshBytes(pskSize);
    const Bytes id = kid.value_or(compactKid(std::nullopt));
    const Bytes credI = makePskCcs(subject + "-I", id);
    const Bytes credR = makePskCcs(subject + "-R", id);
    const std::string about = "A pre-shared key for draft-ietf-lake-edhoc-psk-10. It is secret.";
    return {
        {".keys", "PSK and both credentials, for --keys on both sides",
         cat("# ", about, "\nPSK         ", toHex(key), "\nID_CRED_PSK ", toHex(idCredForKid(id)),
             "\nCRED_I      ", toHex(credI), "\nCRED_R      ", toHex(credR), "\n")},
        {".h", "the same as C arrays",
         cArrays(subject, about,
                 {{"psk", key},
                  {"kid", id},
                  {"id_cred_psk", idCredForKid(id)},
                  {"cred_i", credI},
                  {"cred_r", credR}})}};
}

} // namespace edhoc::live
