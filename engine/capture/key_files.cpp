#include "engine/capture/key_ring.h"

#include "engine/capture/source.h"
#include "engine/cbor/diagnostic.h"
#include "engine/cbor/writer.h"
#include "engine/crypto/der.h"

namespace edhoc::capture {
namespace {

constexpr std::uint8_t derSequence = 0x30;
constexpr std::int64_t coseKeyD = -4;
constexpr std::int64_t claimCnf = 8;

bool isKeySized(std::size_t size) {
    using enum Curve;
    return std::ranges::any_of(std::array{P256, P384, X448, Ed448},
                               [size](Curve curve) { return size == traitsOf(curve).keyLength; });
}

std::string whyUseless(const Bytes& content) {
    const std::string text(content.begin(), content.end());
    if (text.find("ENCRYPTED") != std::string::npos)
        return "the key in it is encrypted; openssl pkey writes it without its passphrase";
    if (text.find("BEGIN PUBLIC KEY") != std::string::npos)
        return "a bare public key is not enough: EDHOC hashes the whole credential, a CCS or a "
               "certificate";
    return "no key, secret or credential was found in it";
}

/// Calls `visit` for each map, outermost first, but not for those inside one that it takes.
template <typename Visit>
void forEachMap(const cbor::Item& item, const Visit& visit) {
    if (item.type != cbor::Type::Map || !visit(item))
        for (const cbor::Item& child : item.children)
            forEachMap(child, visit);
}

} // namespace

std::optional<JsonNode> asCaseFile(std::string_view text) {
    const auto has = [text](std::string_view key) {
        const std::string_view start = text.substr(0, 1U << 20U);
        return std::search(start.begin(), start.end(), key.begin(), key.end(),
                           [](unsigned char a, unsigned char b) { return std::tolower(a) == b; }) !=
               start.end();
    };
    // aiocoap's credential files have a suite and a method too, but no messages or keys.
    if (!has("\"method\"") || !(has("\"messages\"") || has("\"keys\"")))
        return std::nullopt;
    return JsonNode::parse(text);
}

void KeyRing::addSecret(const Bytes& bytes, std::size_t line) {
    secrets_.push_back({bytes, position_, line});
    publicKeys_.clear();
    ++usable_;
}

void KeyRing::addCredential(const Credential& credential, std::optional<Role> role,
                            const std::optional<Bytes>& idCred) {
    const bool isCertificate = credential.format == CredentialFormat::X509;
    const Bytes usual = isCertificate    ? makeIdCred(CredentialKind::X5t, credential)
                        : credential.kid ? idCredForKid(*credential.kid)
                                         : Bytes();
    for (const Bytes& reference :
         std::set{usual, idCred.value_or(usual), isCertificate ? Bytes() : usual})
        references_[reference].push_back({position_, credentials_.size()});
    credentials_.push_back({credential, role});
    ++usable_;
}

void KeyRing::addStructures(const Bytes& bytes, std::optional<Role> role, std::size_t line,
                            const std::optional<Bytes>& idCred) {
    if (bytes.front() == derSequence) {
        if (const auto key = privateKeyFromDer(bytes))
            addSecret(*key, line);
        else if (const auto certificate = credentialOrNone(cbor::Writer().bytes(bytes).take()))
            addCredential(*certificate, role, idCred);
        return;
    }
    if (const auto credential = credentialOrNone(bytes);
        credential && credential->format == CredentialFormat::X509)
        return addCredential(*credential, role, idCred);
    try {
        const cbor::Item item = cbor::parse(bytes);
        // Test vectors also give a key as a CBOR byte string.
        if (item.type == cbor::Type::ByteString && isKeySized(item.content.size()) &&
            item.firstNonDeterministic() == nullptr)
            addSecret(item.content, line);
        forEachMap(item, [&](const cbor::Item& map) {
            if (const cbor::Item* secret = map.find(coseKeyD))
                addSecret(secret->content, line);
            const auto credential = credentialOrNone(slice(bytes, map.span));
            if (!credential)
                return false;
            addCredential(*credential, role, idCred);
            // A naked COSE_Key is dressed as a CCS (RFC 9528, 3.5.2), and some stacks sort a CCS's
            // keys.
            const auto other =
                map.find(claimCnf) == nullptr
                    ? concat({fromHex("a108a101"), credential->encoded})
                    : cbor::parseDiagnostic(cbor::diagnostic(map), cbor::MapOrder::Deterministic)
                          .value_or(cbor::Parsed())
                          .encoded;
            if (const auto variant = credentialOrNone(other);
                variant && other != credential->encoded && variant->key == credential->key)
                addCredential(*variant, role, idCred);
            return true;
        });
    } catch (const cbor::Malformed&) {
        return;
    }
}

void KeyRing::addBytes(const Bytes& bytes, std::optional<Value> name, std::size_t line,
                       const std::optional<Bytes>& idCred) {
    ++position_;
    if (name) {
        clues_[*name].push_back({bytes, position_, line});
        usable_ += isSecret(*name) ? 1U : 0U;
    }
    if (isKeySized(bytes.size()))
        addSecret(bytes, line);

    if (bytes.size() > traitsOf(Curve::P256).keyLength)
        addStructures(bytes,
                      name == Value::CRED_I   ? std::optional(Role::Initiator)
                      : name == Value::CRED_R ? std::optional(Role::Responder)
                                              : std::nullopt,
                      line, idCred);
}

void KeyRing::addEntries(const std::vector<LogEntry>& entries) {
    std::vector<std::optional<Value>> names(entries.size());
    std::map<std::optional<Value>, std::vector<std::size_t>> places;
    for (std::size_t i = 0; i < entries.size(); ++i)
        places[names[i] = valueNamedBy(entries[i].label)].push_back(i);
    // A credential without a kid can be told only by the ID_CRED_x that is written with it.
    std::map<std::size_t, std::optional<Bytes>> idCreds;
    for (const Role role : allOf<Role>()) {
        const std::vector<std::size_t>& creds = places[valuesOf(role).cred];
        const std::vector<std::size_t>& ids = places[valuesOf(role).idCred];
        for (std::size_t n = 0; n < creds.size() && ids.size() == creds.size(); ++n)
            idCreds[creds[n]] = entries[ids[n]].bytes;
    }
    for (std::size_t i = 0; i < entries.size(); ++i)
        if (!entries[i].cutFrom)
            addBytes(entries[i].bytes, names[i], entries[i].line,
                     idCreds.contains(i) ? idCreds[i] : std::nullopt);
}

void KeyRing::addCaseFile(const JsonNode& file) {
    const std::optional<JsonNode> keys = file.find("keys");
    const std::optional<JsonNode> inputs = file.find("inputs");
    const auto at = [](const std::optional<JsonNode>& parent, Value value) {
        return parent ? parent->hexAt(infoOf(value).name) : std::nullopt;
    };
    for (const Role role : allOf<Role>()) {
        const RoleValues& values = valuesOf(role);
        for (const Value value : {values.ephemeralKey, values.privateKey})
            if (const auto key = at(keys, value))
                addBytes(*key, value, 0);
        const auto encoded = at(file, values.cred);
        std::optional<Credential> credential = encoded ? credentialOrNone(*encoded) : std::nullopt;
        if (const auto key = at(keys, values.privateKey); encoded && !credential && key) {
            const Curve curve = Parameters{{},
                                           file.at("method").as<Method>(),
                                           static_cast<SuiteId>(file.at("suite").number())}
                                    .authenticationCurve(role);
            if (isAvailable(curve) && !whyInvalidPrivateKey(curve, *key))
                credential = within(std::string(infoOf(values.cred).name), [&] {
                    return credentialForKey(*encoded, KeyOperations().publicKey(curve, *key));
                });
        }
        if (credential)
            addCredential(*credential, role, at(inputs, values.idCred));
    }
}

void KeyRing::addText(std::string_view text) {
    if (const auto file = asCaseFile(text))
        return addCaseFile(*file);
    for (const Bytes& der : pemBlocks(text))
        addBytes(der, std::nullopt, 0);
    addEntries(tokenise(text));
}

void KeyRing::addFile(const std::filesystem::path& path) {
    within(printable(path.string()), [&] {
        Progress progress;
        Stream stream(path, progress);
        if (isCapture(stream.peek(4)))
            throw InputError("it is a capture, where keys were expected");
        const Bytes content = readWhole(stream);
        const std::size_t before = usable_;
        // DER and CBOR have bytes that no text starts with, or a length where text has a letter.
        const bool binary =
            content.size() > 32 &&
            ((content[0] == derSequence && (content[1] >= 0x80 || content[2] < 0x09)) ||
             (content[0] >= 0xa1 && content[0] <= 0xb7));
        if (binary)
            addBytes(content, std::nullopt, 0);
        else
            addText(decodeText(content));
        if (usable_ == before)
            throw InputError(whyUseless(content));
    });
}

} // namespace edhoc::capture
