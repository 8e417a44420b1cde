#include "engine/capture/keys/key_forms.h"

#include "engine/capture/logs/log_shapes.h"
#include "engine/cbor/diagnostic.h"
#include "engine/cbor/lenient.h"
#include "engine/cbor/writer.h"
#include "engine/credentials/psk.h"
#include "engine/credentials/references.h"
#include "engine/crypto/der.h"

namespace edhoc::capture {
namespace {

constexpr std::int64_t coseKeyCrv = -1;
constexpr std::int64_t coseKeyD = -4;
constexpr std::int64_t claimCnf = 8;
/// d and z (FIPS 203, 6.1).
constexpr std::size_t kemSeedLength = 64;

/// What one reading holds.
struct Contents {
    std::vector<Bytes> secrets;
    std::vector<std::pair<Credential, KeyRing::Form>> credentials;
    std::string problem;
};

/// A naked COSE_Key is dressed as a CCS (RFC 9528, 3.5.2), and some stacks sort a CCS's keys.
void addWithVariant(const Credential& credential, const cbor::Item& map, Contents& contents) {
    using enum KeyRing::Form;
    contents.credentials.emplace_back(credential, AsGiven);
    const bool isNaked = map.find(claimCnf) == nullptr;
    const Bytes other =
        isNaked ? concat({fromHex("a108a101"), credential.encoded})
                : cbor::parseDiagnostic(cbor::diagnostic(map), cbor::MapOrder::Deterministic)
                      .value_or(cbor::Parsed())
                      .encoded;
    if (const auto variant = credentialOrNone(other);
        variant && other != credential.encoded && variant->key == credential.key)
        contents.credentials.emplace_back(*variant, isNaked ? DressedAsCcs : Sorted);
}

/// Looks into maps and arrays, but never into a credential: no part may pass for the whole.
void searchItem(const cbor::Item& item, ByteView bytes, Contents& contents) {
    const bool isMap = item.type == cbor::Type::Map;
    const cbor::Item* secret = isMap ? item.find(coseKeyD) : nullptr;
    if (secret != nullptr)
        contents.secrets.push_back(secret->content);
    if (!isMap || (item.find(claimCnf) == nullptr && item.find(coseKeyCrv) == nullptr)) {
        for (const cbor::Item& child : item.children)
            searchItem(child, bytes, contents);
        return;
    }
    try {
        addWithVariant(parseCredential(slice(bytes, item.span)), item, contents);
    } catch (const InputError& error) {
        contents.problem = secret == nullptr ? error.what() : "";
    }
}

/// Eleven items, of which the first is the type (draft-ietf-cose-cbor-encoded-cert-20, 3.1).
bool isC509(const cbor::Item& item) {
    constexpr std::size_t items = 11;
    return item.type == cbor::Type::Array && item.children.size() == items &&
           (item.children[0].integer() == 2 || item.children[0].integer() == 3) &&
           item.children.back().type == cbor::Type::ByteString;
}

Contents contentsOf(const Bytes& bytes, bool isNamedCredential) {
    Contents contents;
    if (isKeySized(bytes.size()))
        contents.secrets.push_back(bytes);
    // Only a symmetric credential is shorter than a key.
    if (bytes.size() <= traitsOf(Curve::P256).keyLength) {
        if (auto credential = startsSmallMap(bytes) ? credentialOrNone(bytes) : std::nullopt)
            contents.credentials.emplace_back(std::move(*credential), KeyRing::Form::AsGiven);
        return contents;
    }
    const bool isDer = bytes[0] == derSequenceTag;
    if (auto key = isDer ? privateKeyFromDer(bytes) : privateKeyFromOpenSsh(bytes))
        return {.secrets = {std::move(*key)}, .credentials = {}, .problem = {}};
    const Bytes encoded = isDer ? cbor::Writer().bytes(bytes).take() : bytes;
    try {
        const cbor::Item item = cbor::parse(encoded);
        if (isC509(item))
            throw InputError("it looks like a C509 certificate, which this program does not read");
        // Test vectors also give a key as a CBOR byte string.
        if (!isDer && isKeySized(item.content.size()) && item.firstNonDeterministic() == nullptr)
            contents.secrets.push_back(item.content);
        if (const auto whole =
                item.type != cbor::Type::Map ? credentialOrNone(encoded) : std::nullopt)
            contents.credentials.emplace_back(*whole, KeyRing::Form::AsGiven);
        else
            searchItem(item, encoded, contents);
        if (isNamedCredential && contents.credentials.empty() &&
            (item.type != cbor::Type::ByteString ||
             (!item.content.empty() && item.content[0] == derSequenceTag)))
            parseCredential(encoded);
    } catch (const cbor::Malformed& error) {
        contents.problem =
            isNamedCredential ? cat("byte ", error.offset(), ": ", error.what()) : "";
    } catch (const InputError& error) {
        contents.problem = error.what();
    }
    return contents;
}

/// The keys that libraries print as a number, or with their public key behind them.
std::optional<Bytes> keyWithin(const Bytes& bytes) {
    const std::size_t size = traitsOf(Curve::Ed25519).keyLength;
    if (bytes.size() == 2 * size)
        return slice(bytes, {0, size});
    if (!bytes.empty() && bytes[0] == 0 && isKeySized(bytes.size() - 1))
        return slice(bytes, {1, bytes.size() - 1});
    return std::nullopt;
}

bool speaksOfPrivateKey(const Run& run) {
    const auto says = [&](std::string_view word) { return mentions(run.words, word); };
    return run.words.size() < 60 &&
           std::ranges::any_of(std::array{"priv", "private", "privkey", "d", "sk"}, says) &&
           std::ranges::none_of(std::array{"static", "final", "const", "byte"}, says);
}

/// A credential without a kid can be told only by the ID_CRED_x that is written with it.
std::map<std::size_t, Bytes> idCredsOf(const std::vector<Run>& runs) {
    constexpr std::size_t maxDistance = 4;
    std::map<std::size_t, Bytes> idCreds;
    for (const Role role : allOf<Role>()) {
        std::vector<std::size_t> creds;
        std::vector<std::size_t> ids;
        for (std::size_t i = 0; i < runs.size(); ++i)
            if (runs[i].label.name == valuesOf(role).cred)
                creds.push_back(i);
            else if (runs[i].label.name == valuesOf(role).idCred && !runs[i].label.ofPsk &&
                     !runs[i].readings.empty())
                ids.push_back(i);
        for (std::size_t n = 0; n < creds.size() && !ids.empty(); ++n) {
            const auto distance = [&](std::size_t id) {
                return std::max(id, creds[n]) - std::min(id, creds[n]);
            };
            const auto after = std::ranges::lower_bound(ids, creds[n]);
            const std::size_t nearest = std::min(
                *(after - (after == ids.begin() ? 0 : 1)), *(after - (after == ids.end() ? 1 : 0)),
                [&](std::size_t a, std::size_t b) { return distance(a) < distance(b); });
            if (ids.size() == creds.size())
                idCreds[creds[n]] = runs[ids[n]].readings.front();
            else if (creds.size() == 1 || distance(nearest) <= maxDistance)
                idCreds[creds[n]] = runs[nearest].readings.front();
        }
    }
    return idCreds;
}

} // namespace

Bytes asReceived(const Bytes& idCred) {
    const cbor::Item item = cbor::parseOrNothing(idCred);
    const cbor::Item* kid = item.type != cbor::Type::Map ? &item
                            : item.children.size() == 2
                                ? item.find(static_cast<std::int64_t>(CredentialKind::Kid))
                                : nullptr;
    if (kid != nullptr && kid->isInteger() && kid->span.size == 1)
        return idCredForKid(slice(idCred, kid->span));
    return kid != nullptr && kid->type == cbor::Type::ByteString ? idCredForKid(kid->content)
                                                                 : idCred;
}

Bytes idCredIn(const Bytes& written) {
    Bytes idCred = asReceived(written);
    return cbor::parseOrNothing(idCred).type == cbor::Type::Map ? idCred : idCredForKid(written);
}

void addReadings(KeyRing& ring, KeyRing::Entry entry, const std::vector<Bytes>& readings,
                 const std::optional<Bytes>& idCred) {
    const std::optional<Value> name = entry.name;
    const std::optional<Role> role = name == Value::CRED_I   ? std::optional(Role::Initiator)
                                     : name == Value::CRED_R ? std::optional(Role::Responder)
                                                             : std::nullopt;
    const bool isKey = name ? infoOf(*name).category == Category::PrivateKey : entry.declared;
    Contents all;
    // A PSK has no public key to be known by, and may have any length.
    for (const Bytes& bytes : name == Value::PSK ? std::span<const Bytes>() : readings) {
        Contents contents = contentsOf(bytes, role.has_value());
        if (auto key = isKey && contents.secrets.empty() ? keyWithin(bytes) : std::nullopt)
            contents.secrets.push_back(std::move(*key));
        if ((isKey || !name) && bytes.size() == kemSeedLength)
            contents.secrets.push_back(bytes);
        // A structure says what it is, where a bare run of the right length does not.
        entry.declared =
            entry.declared || !contents.credentials.empty() || !contents.problem.empty() ||
            (!contents.secrets.empty() && contents.secrets.back().size() + 3 < bytes.size());
        std::ranges::move(contents.secrets, std::back_inserter(all.secrets));
        std::ranges::move(contents.credentials, std::back_inserter(all.credentials));
        all.problem = all.problem.empty() ? contents.problem : all.problem;
    }
    if (entry.problem.empty() && name != Value::PSK && (role || all.secrets.empty()) &&
        all.credentials.empty())
        entry.problem = isKey && name && !readings.empty()
                            ? cat("no private key has ", counted(readings.front().size(), "byte"))
                            : all.problem;
    entry.kind = role ? ItemKind::Credential : isKey ? ItemKind::PrivateKey : ItemKind::Value;
    ring.open(std::move(entry));
    for (const Bytes& bytes : name ? readings : std::vector<Bytes>()) {
        ring.addValue(*name, bytes);
        if (const cbor::Item item = name == Value::PSK ? cbor::parseOrNothing(bytes) : cbor::Item();
            item.type == cbor::Type::ByteString && item.content.size() >= minPskSize)
            ring.addValue(*name, item.content);
        // A stack that keeps an identifier as an integer dumps that in two's complement.
        constexpr std::uint8_t minus24 = 0xe8;
        if ((name == Value::C_I || name == Value::C_R) && bytes.size() == 1 && bytes[0] >= minus24)
            ring.addValue(*name, cbor::Writer().integer(bytes[0] - 256).take());
    }
    for (const Bytes& secret : all.secrets)
        ring.addSecret(secret);
    for (auto& [credential, form] : all.credentials)
        ring.addCredential({std::move(credential), role}, {.idCred = idCred, .form = form});
}

void addRuns(KeyRing& ring, const std::vector<Run>& runs, const std::string& file) {
    const std::map<std::size_t, Bytes> idCreds = idCredsOf(runs);
    for (std::size_t i = 0; i < runs.size(); ++i) {
        const Run& run = runs[i];
        KeyRing::Entry entry{.file = file,
                             .line = run.line,
                             .name = run.label.name,
                             .problem = run.problem,
                             .ofPsk = run.label.ofPsk};
        // A name among other words counts only if the bytes bear it out.
        if (entry.name && !run.label.plain && !run.readings.empty() &&
            !isSound(entry.name, run.readings.front()))
            entry.name.reset();
        if (run.cutFrom && entry.name)
            entry.problem = cat("it has only ", run.readings.front().size(), " of ",
                                counted(*run.cutFrom, "byte"));
        // The sessions account for messages.
        if (messageNamed(entry.name))
            entry.problem.clear();
        entry.declared = entry.name ? !messageNamed(entry.name)
                                    : !entry.problem.empty() || speaksOfPrivateKey(run);
        const auto idCred = idCreds.find(i);
        addReadings(ring, std::move(entry), run.cutFrom ? std::vector<Bytes>() : run.readings,
                    idCred != idCreds.end() ? std::optional(idCred->second) : std::nullopt);
    }
}

} // namespace edhoc::capture
