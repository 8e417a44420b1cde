#include "engine/lab/play/settings.h"

namespace edhoc {
namespace {

/// Suites 1 and 3 are 0 and 2 with longer tags. The stronger comes first.
std::optional<std::vector<SuiteId>> siblingsOf(SuiteId suite) {
    for (const std::vector<SuiteId>& pair : {std::vector<SuiteId>{1, 0}, {3, 2}})
        if (contains(pair, suite))
            return pair;
    return std::nullopt;
}

} // namespace

const OwnInputs& Settings::own(Role role) const {
    return role == Role::Initiator ? initiator : responder;
}

OwnInputs& Settings::own(Role role) {
    return role == Role::Initiator ? initiator : responder;
}

const Definition& Settings::protocol() const {
    if (definition)
        return *definition;
    return method == Method::Psk && revision == Revision::Rfc9528 ? *Definition::psk()
                                                                  : Definition::of(revision);
}

void Settings::use(std::shared_ptr<const Definition> protocol) {
    revision = protocol->revision();
    if (!contains(protocol->methods(), method))
        method = protocol->methods().back();
    definition =
        protocol->isBundled() && protocol->hasPsk() ? nullptr : unlessRevision(std::move(protocol));
}

std::vector<Method> Settings::methods() const {
    std::vector<Method> all = protocol().methods();
    std::erase_if(all, [this](Method one) { return whyNoStaticDh(suiteById(suite), one); });
    return all;
}

Parameters Settings::parameters() const {
    const Variant variant{remedies.contains(Remedy::IdentityInMessage1),
                          weakenings.contains(Weakening::PI)};
    const bool confirms = message4 || (method == Method::Psk && protocol().hasMessage4());
    return {profileFor({revision, confirms, variant, definition}, method), method, suite,
            revision == Revision::Draft00 ? corr : Correlation::Both};
}

std::vector<SuiteId> Settings::suitesOf(Role role) const {
    if (attack == Attack::Downgrade)
        return siblingsOf(suite).value_or(std::vector{suite});
    std::vector<SuiteId> suites =
        role == Role::Initiator ? preferredSuites : std::vector<SuiteId>();
    suites.push_back(suite);
    return suites;
}

Value valueOf(RevealedKey key) {
    switch (key) {
    case RevealedKey::X:
        return Value::X;
    case RevealedKey::Y:
        return Value::Y;
    case RevealedKey::SK_I:
        return Value::SK_I;
    case RevealedKey::SK_R:
        return Value::SK_R;
    case RevealedKey::Psk:
        return Value::PSK;
    case RevealedKey::SessionKey:
        break;
    }
    return Value::PRK_out;
}

Allowance usualAllowance(bool earlyEphemerals) {
    using enum RevealedKey;
    const Timing ephemeral = earlyEphemerals ? Timing::Early : Timing::Late;
    return {{X, ephemeral}, {Y, ephemeral}, {SK_I, Timing::Early}, {SK_R, Timing::Early}};
}

Allowance usualAllowance(bool earlyEphemerals, Method method) {
    Allowance allowance = usualAllowance(earlyEphemerals);
    allowance[RevealedKey::Psk] = Timing::Early;
    return fittedTo(method, allowance);
}

Allowance fittedTo(Method method, Allowance allowance) {
    std::erase_if(allowance, [method](const auto& entry) { return !has(method, entry.first); });
    return allowance;
}

std::optional<Timing> timingOf(const Allowance& allowance, RevealedKey key) {
    return allowance.contains(key) ? std::optional(allowance.at(key)) : std::nullopt;
}

bool has(Method method, RevealedKey key) {
    using enum RevealedKey;
    return method == Method::Psk ? key != SK_I && key != SK_R : key != Psk;
}

bool has(Method method, Weakening weakening) {
    using enum Weakening;
    return weakening == SuiteOrder || (method == Method::Psk) == (weakening == PskPerDirection ||
                                                                  weakening == DistinctCredentials);
}

bool has(const Settings& settings, RevealedKey key) {
    return has(settings.method, key) || (settings.resume && has(Method::Psk, key));
}

bool has(const Settings& settings, Weakening weakening) {
    return has(settings.method, weakening) || (settings.resume && has(Method::Psk, weakening));
}

void dropForeignOptions(Settings& settings) {
    std::erase_if(settings.reveals, [&](const auto& entry) { return !has(settings, entry.first); });
    std::erase_if(settings.weakenings, [&](Weakening one) { return !has(settings, one); });
}

Settings modelSettings(const Settings& given, Method method) {
    Settings settings = given;
    settings.method = method;
    settings.attack = Attack::Eavesdrop;
    settings.reveals.clear();
    settings.preferredSuites.clear();
    settings.remembersSuite = settings.resume = false;
    settings.stranger.reset();
    settings.blunder.reset();
    settings.initiator = settings.responder = {};
    settings.psk.reset();
    return settings;
}

void addReveals(Allowance& reveals, std::string_view text) {
    for (std::size_t start = 0; start <= text.size();) {
        const std::string_view one = text.substr(start, text.find(',', start) - start);
        const std::size_t at = one.find('@');
        const auto key = parseName<RevealedKey>(one.substr(0, at));
        const Timing timing =
            at == std::string_view::npos ? Timing::Late : parseName<Timing>(one.substr(at + 1));
        reveals[key] = std::max(timing, reveals[key]);
        start += one.size() + 1;
    }
}

std::string describe(const Allowance& reveals) {
    std::vector<std::string> parts;
    for (const auto& [key, timing] : reveals)
        parts.push_back(key == RevealedKey::SessionKey ? nameOf(key)
                                                       : cat(nameOf(key), "@", nameOf(timing)));
    return join(parts, ",");
}

std::string describeLeaks(const Allowance& mayReveal) {
    return mayReveal.empty()
               ? "No key leaks."
               : cat("These keys may leak, and no others: ", describe(mayReveal), ".");
}

std::vector<std::string> departuresOf(const Settings& settings) {
    std::vector<std::string> departures;
    if (const Definition& protocol = settings.protocol(); !protocol.isBundled())
        departures.push_back("edited: " + protocol.title());
    if (settings.weakenings.contains(Weakening::SuiteOrder))
        departures.emplace_back("weakened: the order of suites is not checked");
    if (settings.weakenings.contains(Weakening::PeerProof))
        departures.emplace_back("weakened: signatures and MACs are not checked");
    if (settings.weakenings.contains(Weakening::PI))
        departures.emplace_back("weakened: P_I is left out of the session key");
    if (settings.weakenings.contains(Weakening::PskPerDirection))
        departures.emplace_back("weakened: one PSK serves both directions");
    if (settings.weakenings.contains(Weakening::DistinctCredentials))
        departures.emplace_back("weakened: CRED_I equals CRED_R");
    if (settings.remedies.contains(Remedy::IdentityInMessage1))
        departures.push_back(cat("changed: message_1 carries ",
                                 settings.protocol().nameOf(Value::ID_CRED_I), " in clear"));
    if (settings.blunder)
        departures.push_back(cat("faulty: the ", nameOf(settings.blunder->role), " ",
                                 settings.blunder->mistake->deed));
    return departures;
}

} // namespace edhoc
