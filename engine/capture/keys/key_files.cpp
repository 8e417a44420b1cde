#include "engine/capture/keys/key_ring.h"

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

namespace {

void addStructures(KeyRing& ring, const Bytes& bytes, std::optional<Role> role,
                   const std::optional<Bytes>& idCred) {
    if (bytes.front() == derSequence) {
        if (const auto key = privateKeyFromDer(bytes))
            ring.addSecret(*key);
        else if (const auto certificate = credentialOrNone(cbor::Writer().bytes(bytes).take()))
            ring.addCredential({*certificate, role}, {idCred});
        return;
    }
    if (const auto credential = credentialOrNone(bytes);
        credential && credential->format == CredentialFormat::X509)
        return ring.addCredential({*credential, role}, {idCred});
    try {
        const cbor::Item item = cbor::parse(bytes);
        // Test vectors also give a key as a CBOR byte string.
        if (item.type == cbor::Type::ByteString && isKeySized(item.content.size()) &&
            item.firstNonDeterministic() == nullptr)
            ring.addSecret(item.content);
        forEachMap(item, [&](const cbor::Item& map) {
            if (const cbor::Item* secret = map.find(coseKeyD))
                ring.addSecret(secret->content);
            const auto credential = credentialOrNone(slice(bytes, map.span));
            if (!credential)
                return false;
            ring.addCredential({*credential, role}, {idCred});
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
                ring.addCredential({*variant, role}, {idCred, map.find(claimCnf) == nullptr
                                                                  ? KeyRing::Form::DressedAsCcs
                                                                  : KeyRing::Form::Sorted});
            return true;
        });
    } catch (const cbor::Malformed&) {
        return;
    }
}

void addBytes(KeyRing& ring, const Bytes& bytes, std::optional<Value> name, std::size_t line,
              const std::optional<Bytes>& idCred = {}) {
    ring.open({"", line, name, name.has_value()});
    if (name)
        ring.addValue(*name, bytes);
    if (isKeySized(bytes.size()))
        ring.addSecret(bytes);

    if (bytes.size() > traitsOf(Curve::P256).keyLength)
        addStructures(ring, bytes,
                      name == Value::CRED_I   ? std::optional(Role::Initiator)
                      : name == Value::CRED_R ? std::optional(Role::Responder)
                                              : std::nullopt,
                      idCred);
}

} // namespace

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
            addBytes(*this, entries[i].bytes, names[i], entries[i].line,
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
                addBytes(*this, *key, value, 0);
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
        if (credential) {
            open({"", 0, values.cred});
            addCredential({*credential, role}, {at(inputs, values.idCred)});
        }
    }
}

void KeyRing::addText(std::string_view text) {
    if (const auto file = asCaseFile(text))
        return addCaseFile(*file);
    for (const Bytes& der : pemBlocks(text))
        addBytes(*this, der, std::nullopt, 0);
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
            addBytes(*this, content, std::nullopt, 0);
        else
            addText(decodeText(content));
        if (usable_ == before)
            throw InputError(whyUseless(content));
    });
}

} // namespace edhoc::capture
