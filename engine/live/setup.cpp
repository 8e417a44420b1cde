#include "engine/live/setup.h"

#include "engine/crypto/random.h"

namespace edhoc::live {
namespace {

Bytes idCredOf(const Credential& credential, bool byValue) {
    using enum CredentialKind;
    if (credential.format == CredentialFormat::X509)
        return makeIdCred(byValue ? X5chain : X5t, credential);
    return makeIdCred(byValue || !credential.kid ? Kccs : Kid, credential);
}

std::string curvesOf(const auto& holders) {
    std::vector<std::string> names;
    for (const auto& holder : holders)
        if (const std::string name(traitsOf(holder.credential.key.curve).name);
            !contains(names, name))
            names.push_back(name);
    return listOf(names);
}

} // namespace

Setup::Setup(capture::KeyRing keys, Choices choices) : choices_(std::move(choices)) {
    for (const SuiteId suite : choices_.suites)
        if (const auto reason = whyUnusable(suite, Revision::Rfc9528))
            throw InputError(*reason);
    for (const Role role : allOf<Role>()) {
        Side& side = sides_[role];
        for (const auto& [credential, named] : keys.credentials()) {
            // The ring has a bare COSE_Key as a CCS too, which is how it travels.
            if (credential.format == CredentialFormat::CoseKey)
                continue;
            keys.index(credential.key.curve);
            const auto* secret = keys.privateKeyFor(credential.key.curve, credential.key.x);
            if (secret != nullptr && named != opposite(role))
                side.identities.push_back(
                    {credential, idCredOf(credential, choices_.byValue), secret->bytes});
            else if (named != role)
                side.peers.push_back({credential.subject.empty() ? "the peer" : credential.subject,
                                      credential, idCredOf(credential, false)});
        }
    }
}

std::vector<SuiteId> Setup::suitesFor(Role role, Method method) const {
    // Suite 2 first: it is the one that every stack has (RFC 9528, 8).
    std::vector<SuiteId> suites = choices_.suites.empty()
                                      ? std::vector<SuiteId>{2, 3, 0, 1, 4, 5, 6, 24, 25}
                                      : choices_.suites;
    const Side& side = sides_.at(role);
    std::erase_if(suites, [&](SuiteId suite) {
        const auto haveKey = [&](const auto& holders, Role whose) {
            const Curve curve = Parameters{{}, method, suite}.authenticationCurve(whose);
            return std::ranges::any_of(
                holders, [&](const auto& holder) { return holder.credential.key.curve == curve; });
        };
        return whyUnusable(suite, Revision::Rfc9528) || !haveKey(side.identities, role) ||
               !haveKey(side.peers, opposite(role));
    });
    return suites;
}

std::vector<Method> Setup::methodsFor(Role role) const {
    using enum Method;
    std::vector<Method> methods{StatStat, SigSig, SigStat, StatSig};
    std::erase_if(methods, [&](Method method) {
        return method != choices_.method.value_or(method) || suitesFor(role, method).empty();
    });
    return methods;
}

std::optional<std::string> Setup::whyUnable(Role role) const {
    const Side& side = sides_.at(role);
    const RoleValues& own = valuesOf(role);
    if (side.identities.empty())
        return cat("the keys have no credential with its private key for the ", nameOf(role), " (",
                   infoOf(own.cred).name, " and ", infoOf(own.privateKey).name,
                   "); edhoc-cli keygen makes one");
    if (side.peers.empty())
        return cat("the keys have no credential of a peer (",
                   infoOf(valuesOf(opposite(role)).cred).name,
                   ", or any credential without its private key)");
    if (methodsFor(role).empty())
        return cat("the own key is on ", curvesOf(side.identities), " and the peer's on ",
                   curvesOf(side.peers), ", which fits no method and suite",
                   choices_.method || !choices_.suites.empty() ? " among those chosen" : "");
    return std::nullopt;
}

PartyConfig Setup::configure(Role role, std::optional<Method> offered) const {
    if (const auto reason = whyUnable(role))
        throw InputError(*reason);
    const std::vector<Method> methods = methodsFor(role);
    PartyConfig config;
    config.name = cat("the ", nameOf(role));
    config.profile.message4 = choices_.message4;
    config.methods = {offered && contains(methods, *offered) ? *offered : methods.front()};
    config.suites = suitesFor(role, config.methods.front());
    config.identities = sides_.at(role).identities;
    config.peers = sides_.at(role).peers;
    config.policy = choices_.policy;
    config.connectionId = {role == Role::Initiator ? std::uint8_t{0x0a} : std::uint8_t{0x0b}};
    config.ead = choices_.ead;
    config.ephemeralKey = freshPrivateKey;
    if (choices_.mistake != nullptr)
        config.schedule = scheduleFor({choices_.mistake, role});
    return config;
}

} // namespace edhoc::live
