#include "engine/ead/shapes.h"

#include "engine/base/text.h"
#include "engine/cbor/diagnostic.h"

namespace edhoc::ead {
namespace {

using cbor::Item;
using cbor::Type;
using Items = std::span<const Item>;
using Parts = std::vector<Part>;

/// The name that a specification gives to a number.
struct Term {
    std::int64_t number;
    std::string_view name;
};

/// draft-ietf-lake-app-profiles-05 suggests these.
constexpr std::array profileNames = std::to_array<Term>({{0, "MINIMAL-CS-2"},
                                                         {1, "MINIMAL-CS-0"},
                                                         {2, "BASIC-CS-2-X509"},
                                                         {3, "BASIC-CS-0-X509"},
                                                         {4, "BASIC-CS-2-C509"},
                                                         {5, "BASIC-CS-0-C509"},
                                                         {6, "INTERMEDIATE-CS-2"},
                                                         {7, "INTERMEDIATE-CS-0"},
                                                         {8, "EXTENSIVE"}});

/// EDHOC_Information: up to 11 from the ACE profile's draft, the others from that on profiles.
constexpr std::array informationKeys = std::to_array<Term>({{0, "session_id"},
                                                            {1, "methods"},
                                                            {2, "cipher_suites"},
                                                            {3, "message_4"},
                                                            {4, "comb_req"},
                                                            {5, "uri_path"},
                                                            {6, "cred_types"},
                                                            {7, "id_cred_types"},
                                                            {8, "eads"},
                                                            {9, "initiator"},
                                                            {10, "responder"},
                                                            {11, "trust_anchors"},
                                                            {21, "psk_resumption"},
                                                            {22, "exporter_out_len"},
                                                            {23, "app_prof"}});

/// RFC 9200, 5.3.
constexpr std::array hintKeys =
    std::to_array<Term>({{1, "AS"}, {2, "kid"}, {5, "audience"}, {9, "scope"}, {39, "cnonce"}});

/// The minimal claims of draft-ietf-lake-ra-07, 5.1.4.
constexpr std::array claimKeys =
    std::to_array<Term>({{10, "eat_nonce"}, {256, "ueid"}, {273, "measurements"}});

constexpr std::size_t shortestTag = 8;

std::optional<std::string> termFor(const Item& number, std::span<const Term> terms) {
    const auto term = std::ranges::find(terms, number.integer(), &Term::number);
    return term != terms.end() ? std::optional(std::string(term->name)) : std::nullopt;
}

/// Long values are cut, since the item's bytes stand beside its reading.
std::string briefly(const std::string& notation) {
    return shortened(notation, 72);
}

Part partOf(std::string name, const Item& item) {
    return {std::move(name), briefly(cbor::diagnostic(item))};
}

Part partOf(std::string name, ByteView bytes) {
    return {std::move(name), briefly(cat("h'", toHex(bytes), "'"))};
}

void addEntries(Parts& parts, const Item& map, std::span<const Term> keys) {
    for (std::size_t i = 0; i + 1 < map.children.size(); i += 2)
        parts.push_back(partOf(termFor(map.children[i], keys)
                                   .value_or("key " + briefly(cbor::diagnostic(map.children[i]))),
                               map.children[i + 1]));
}

bool are(Items items, std::initializer_list<Type> types) {
    return std::ranges::equal(items, types, {}, &Item::type);
}

bool areAll(Items items, Type type) {
    return !items.empty() &&
           std::ranges::all_of(items, [=](const Item& item) { return item.type == type; });
}

/// The draft on attestation defines sequences, but prints one as an array.
Items unwrapped(const Content& content) {
    return are(content.items, {Type::Array}) ? content.items[0].children : content.items;
}

bool isNonce(const Item& item) {
    return item.type == Type::ByteString && item.content.size() >= 8 && item.content.size() <= 64;
}

bool isContentFormat(const Item& item) {
    return item.type == Type::Unsigned && item.argument <= UINT16_MAX;
}

Part profilePart(const Item& id) {
    const std::optional<std::string> name = termFor(id, profileNames);
    return {"profile", cat(cbor::diagnostic(id), name ? cat(" (", *name, ")") : "")};
}

/// APP_PROF_SEQ, after the parts that come before it.
Fit withProfiles(Parts parts, Items elements) {
    for (const Item& element : elements) {
        const Items inner = element.children;
        if (element.isInteger()) {
            parts.push_back(profilePart(element));
        } else if (element.type == Type::Map) {
            addEntries(parts, element, informationKeys);
        } else if (element.type == Type::Array && !inner.empty() && inner[0].isInteger() &&
                   areAll(inner.subspan(1), Type::Unsigned)) {
            parts.push_back(profilePart(inner[0]));
            for (const Item& label : inner.subspan(1))
                parts.push_back(partOf("with EAD label", label));
        } else {
            return std::nullopt;
        }
    }
    return elements.empty() ? Fit() : parts;
}

Fit locationAnd(const char* second, const Content& content) {
    if (!are(content.items, {Type::TextString, Type::ByteString}))
        return std::nullopt;
    return Parts{partOf("LOC_W", content.items[0]), partOf(second, content.items[1])};
}

} // namespace

Content::Content(std::optional<ByteView> value) : bytes(value) {
    try {
        for (cbor::Reader reader(value.value_or(ByteView())); !reader.atEnd();)
            items.push_back(reader.next());
    } catch (const cbor::Malformed&) {
        items.clear();
    }
}

namespace shape {

Fit anything(const Content& /*content*/) {
    return Parts();
}

Fit nothing(const Content& content) {
    return content.bytes ? Fit() : Parts();
}

Fit opaque(const Content& content) {
    return content.bytes ? Parts{partOf("value", *content.bytes)} : Fit();
}

Fit voucherInfo(const Content& content) {
    return locationAnd("EK_CT", content);
}

/// The ciphertext of a COSE_Encrypt0, which is at least a tag.
Fit voucher(const Content& content) {
    if (!content.bytes || content.bytes->size() < shortestTag)
        return std::nullopt;
    return Parts{partOf("ciphertext", *content.bytes)};
}

Fit accessDenied(const Content& content) {
    const Items items = content.items;
    if (are(items, {Type::Unsigned}) && items[0].argument == 0)
        return Parts{partOf("REJECT_TYPE", items[0])};
    if (are(items, {Type::Unsigned, Type::ByteString}) && items[0].argument == 1)
        return Parts{partOf("REJECT_TYPE", items[0]), partOf("REJECT_INFO", items[1])};
    return std::nullopt;
}

Fit lakersVoucherInfo(const Content& content) {
    return locationAnd("ENC_ID", content);
}

/// A MAC, bare or in a byte string of its own.
Fit lakersVoucher(const Content& content) {
    if (content.bytes && content.bytes->size() == shortestTag)
        return Parts{partOf("MAC", *content.bytes)};
    if (are(content.items, {Type::ByteString}) && content.items[0].content.size() == shortestTag)
        return Parts{partOf("MAC", content.items[0])};
    return std::nullopt;
}

Fit trigger(const Content& content) {
    return content.items.size() == 1 && content.items[0].boolean() == true ? Parts() : Fit();
}

Fit attestationProposal(const Content& content) {
    const Items formats = unwrapped(content);
    if (formats.empty() || !std::ranges::all_of(formats, isContentFormat))
        return std::nullopt;
    Parts parts;
    for (const Item& format : formats)
        parts.push_back(partOf("content-format", format));
    return parts;
}

Fit attestationRequest(const Content& content) {
    const Items items = unwrapped(content);
    if (items.size() != 2 || !isContentFormat(items[0]) || !isNonce(items[1]))
        return std::nullopt;
    return Parts{partOf("content-format", items[0]), partOf("nonce", items[1])};
}

/// A COSE_Sign1 (RFC 9052, 4.2), with or without its tag and that of a CWT.
Fit signedToken(const Content& content) {
    constexpr std::uint64_t sign1Tag = 18;
    constexpr std::uint64_t cwtTag = 61;
    if (content.items.size() != 1)
        return std::nullopt;
    const Item* token = &content.items.front();
    for (const std::uint64_t tag : {cwtTag, sign1Tag})
        if (token->type == Type::Tag && token->argument == tag)
            token = &token->children.front();
    if (token->type != Type::Array ||
        !are(token->children, {Type::ByteString, Type::Map, Type::ByteString, Type::ByteString}))
        return std::nullopt;
    Parts parts;
    if (const Content claims(token->children[2].content); are(claims.items, {Type::Map}))
        addEntries(parts, claims.items[0], claimKeys);
    else
        parts.push_back(partOf("payload", token->children[2]));
    parts.push_back(
        {"signature", counted(token->children[3].content.size(), "byte") + ", unchecked"});
    return parts;
}

Fit resultProposal(const Content& content) {
    if (!are(content.items, {Type::Array}) || !areAll(content.items[0].children, Type::Map))
        return std::nullopt;
    Parts parts;
    for (const Item& verifier : content.items[0].children)
        parts.push_back(partOf("verifier", verifier));
    return parts;
}

Fit resultRequest(const Content& content) {
    if (!are(content.items, {Type::Map}))
        return std::nullopt;
    const Item* verifier = content.items[0].find("selected_verifier");
    const Item* nonce = content.items[0].find("nonce");
    if (verifier == nullptr || verifier->type != Type::Map ||
        (nonce != nullptr && !isNonce(*nonce)))
        return std::nullopt;
    Parts parts{partOf("selected_verifier", *verifier)};
    if (nonce != nullptr)
        parts.push_back(partOf("nonce", *nonce));
    return parts;
}

Fit profiles(const Content& content) {
    return withProfiles({}, content.items);
}

Fit flagAndProfiles(const Content& content) {
    const Items items = content.items;
    if (items.empty() || !items[0].boolean())
        return profiles(content);
    return withProfiles({partOf("advertise_flag", items[0])}, items.subspan(1));
}

Fit textAndProfiles(const Content& content) {
    if (!are(content.items, {Type::ByteString}))
        return std::nullopt;
    const Content inner(content.items[0].content);
    const Items items = inner.items;
    if (items.empty() || items[0].type != Type::TextString)
        return std::nullopt;
    return withProfiles({partOf("diagnostic_info", items[0])}, items.subspan(1));
}

Fit creationHints(const Content& content) {
    if (!are(content.items, {Type::Map}))
        return std::nullopt;
    Parts parts;
    addEntries(parts, content.items[0], hintKeys);
    return parts;
}

} // namespace shape
} // namespace edhoc::ead
