#include "engine/capture/keys/key_forms.h"

#include "engine/base/typography.h"
#include "engine/capture/logs/log_numbers.h"
#include "engine/capture/logs/log_shapes.h"
#include "engine/capture/source.h"
#include "engine/credentials/psk.h"
#include "engine/protocol/definition/saved.h"

namespace edhoc::capture {
namespace {

std::string whyUseless(const KeyRing& ring, std::string_view content) {
    const auto has = [content](std::string_view words) {
        return content.find(words) != std::string_view::npos;
    };
    for (const KeyRing::Entry& entry : ring.entries())
        if (!entry.problem.empty())
            return cat(entry.line > 0 ? cat("line ", entry.line, ": ") : "", entry.problem);
    if (has("OPENSSH PRIVATE KEY"))
        return "its OpenSSH key is encrypted, or is not Ed25519 or ECDSA; ssh-keygen -p takes a "
               "passphrase off";
    if (has("PUBLIC KEY") || has("Public-Key") || has("\"kty\"") || has("ssh-ed25519 ") ||
        has("ecdsa-sha2-"))
        return "a bare public key is not enough: EDHOC hashes the whole credential, a CCS or a "
               "certificate";
    if (has("RSA PRIVATE KEY"))
        return "no cipher suite of EDHOC has RSA keys";
    if (const std::string_view all = trimmed(content);
        all.size() == 2 * minPskSize && std::ranges::all_of(all, isHexDigit))
        return "its 16 bytes are no private key; if they are a PSK, write PSK in front of them";
    return "no key, secret or credential was found in it";
}

/// Raw keys, DER and CBOR have control characters, and are no text in a wide encoding.
bool isBinary(const Bytes& content) {
    constexpr std::size_t examined = 256;
    const ByteView start = ByteView(content).first(std::min(content.size(), examined));
    const auto isControl = [](std::uint8_t byte) { return byte > 0 && byte < '\t'; };
    const auto isForeign = [](std::uint8_t byte) { return byte >= 0x80; };
    return (isKeySized(content.size()) && std::ranges::count_if(start, isForeign) > 4) ||
           (std::ranges::any_of(start, isControl) &&
            (isSound({}, content) || (content[0] >= 0xa1 && content[0] <= 0xb7)));
}

void addTextOf(KeyRing& ring, std::string_view text, const std::string& file) {
    if (const auto document = asCaseFile(text))
        addCaseKeys(ring, *document, file);
    else
        addKeyText(ring, text, scanText(text).runs, file);
}

} // namespace

std::optional<JsonNode> asCaseFile(std::string_view text) {
    const std::string start = asTyped(text.substr(0, 1U << 20U));
    const auto has = [&start](std::string_view key) {
        return std::search(start.begin(), start.end(), key.begin(), key.end(),
                           [](unsigned char a, unsigned char b) { return std::tolower(a) == b; }) !=
               start.end();
    };
    // aiocoap's credential files have a suite and a method too, but no messages or keys.
    if (!has("\"method\"") || !(has("\"messages\"") || has("\"keys\"")))
        return std::nullopt;
    return JsonNode::parse(text);
}

void addCaseKeys(KeyRing& ring, const JsonNode& document, const std::string& file) {
    const std::optional<JsonNode> keys = document.find("keys");
    const std::optional<JsonNode> inputs = document.find("inputs");
    const auto at = [](const std::optional<JsonNode>& parent, Value value) {
        return parent ? parent->hexAt(infoOf(value).name) : std::nullopt;
    };
    for (const Role role : allOf<Role>()) {
        const RoleValues& values = valuesOf(role);
        for (const Value value : {values.ephemeralKey, values.privateKey})
            if (const auto key = at(keys, value))
                addReadings(ring, {.file = file, .name = value}, {*key});
        const auto encoded = at(document, values.cred);
        std::optional<Credential> credential = encoded ? credentialOrNone(*encoded) : std::nullopt;
        if (const auto key = at(keys, values.privateKey);
            encoded && !credential && key &&
            contains(allNames<Method>(), document.at("method").text())) {
            Parameters parameters;
            parameters.method = document.at("method").as<Method>();
            parameters.suiteId = suiteIn(document.at("suite"));
            const Curve curve = parameters.authenticationCurve(role);
            if (isAvailable(curve) && !whyInvalidPrivateKey(curve, *key))
                credential = within(std::string(infoOf(values.cred).name), [&] {
                    return credentialForKey(*encoded, KeyOperations().publicKey(curve, *key));
                });
        }
        const KeyRing::Entry entry{.file = file, .name = values.cred};
        if (credential) {
            ring.open(entry);
            ring.addCredential({*credential, role}, {at(inputs, values.idCred)});
        } else if (encoded) {
            addReadings(ring, entry, {*encoded}, at(inputs, values.idCred));
        }
    }
    for (const auto& [parent, entry] :
         {std::pair(&keys, KeyRing::Entry{.file = file, .name = Value::PSK}),
          {&inputs, {.file = file, .name = Value::ID_CRED_I, .ofPsk = true}}})
        if (const auto bytes = *parent ? (*parent)->hexAt(entry.label()) : std::nullopt)
            addReadings(ring, entry, {*bytes});
}

void KeyRing::addEntries(const std::vector<LogEntry>& entries) {
    addRuns(*this, runsOf(entries), "");
}

void KeyRing::addCaseFile(const JsonNode& file) {
    addCaseKeys(*this, file, "");
}

void KeyRing::addText(std::string_view text) {
    addTextOf(*this, text, "");
}

void KeyRing::addFile(const std::filesystem::path& path) {
    within(printable(path.string()), [&] {
        Progress progress;
        Stream stream(path, progress);
        if (isCapture(stream.peek(4)))
            throw InputError("it is a capture, where keys were expected");
        const Bytes content = readWhole(stream);
        const std::string file = printable(path.filename().string());
        const std::string text = isBinary(content) ? "" : decodeText(content);
        KeyRing more;
        if (isBinary(content))
            addReadings(more, {.file = file}, {content});
        else
            addTextOf(more, text, file);
        if (more.empty())
            throw InputError(whyUseless(more, text));
        add(more);
    });
}

} // namespace edhoc::capture
