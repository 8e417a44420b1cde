#include "engine/live/setup.h"

#include "engine/credentials/objections.h"
#include "engine/credentials/references.h"
#include "engine/crypto/random.h"
#include "engine/protocol/conventions.h"

namespace edhoc::live {
namespace {

Bytes idCredOf(const Credential& credential, bool byValue, bool inBag) {
    using enum CredentialKind;
    if (credential.format == CredentialFormat::X509)
        return byValue && inBag ? idCredForBag(credential)
                                : makeIdCred(byValue ? X5chain : X5t, credential);
    if (!byValue && credential.kid)
        return makeIdCred(Kid, credential);
    return credential.format == CredentialFormat::Cwt ? idCredForCwt(credential)
                                                      : makeIdCred(Kccs, credential);
}

/// The map that an ID_CRED_x line means, which stacks also write with a compact kid or as that
/// alone (RFC 9528, 3.5.3.2). Empty when it is another credential's.
std::optional<Bytes> idCredMeantBy(const Bytes& line, const Credential& credential,
                                   const Definition& protocol) {
    const cbor::Item item = parseOrNothing(line);
    const bool isMap = item.type == cbor::Type::Map;
    // There a kid may be an integer.
    if (isMap && protocol.conventions().identifiers == Convention::Draft12)
        return line;
    const cbor::Item* kid =
        isMap ? item.find(static_cast<std::int64_t>(CredentialKind::Kid)) : &item;
    if (kid != nullptr && item.children.size() <= 2 && kid->span.size > 0) {
        if (kid->type == cbor::Type::ByteString)
            return idCredForKid(kid->content);
        if (kid->isInteger() && kid->span.size == 1)
            return idCredForKid(slice(line, kid->span));
    }
    if (!isMap)
        return idCredForKid(line);
    const bool namesAnother = !refersTo(line, credential) && kid == nullptr &&
                              (isSupportedReference(line) || !enclosedIn(line).empty());
    return namesAnother ? std::nullopt : std::optional(line);
}

std::string placeOf(const capture::KeyRing::Entry& entry) {
    return cat(entry.file.empty() ? "the keys" : printable(entry.file),
               entry.line > 0 ? cat(", line ", entry.line) : "");
}

std::vector<Objection> objectionsTo(const Credential& credential,
                                    const std::optional<Bytes>& idCred) {
    std::vector<Objection> all = objectionsToForm(credential);
    if (std::optional<Objection> toKey = objectionToKey(credential, credential.key.curve))
        all.push_back(std::move(*toKey));
    if (idCred)
        std::ranges::move(objectionsToReference(*idCred, &credential), std::back_inserter(all));
    return all;
}

Role blundererIn(const Choices& choices, const Situation& own) {
    return choices.mistakeOf.value_or(choices.mistake->canOccur(own) ? own.role
                                                                     : opposite(own.role));
}

/// Whether the specification gives any derived value other bytes.
bool departsFromSpecification(const Knowledge& known) {
    Knowledge proper(Schedule::of(known.parameters()), std::make_shared<KeyOperations>());
    return std::ranges::any_of(known.order(), [&](Value value) {
        const Known& used = *known.find(value);
        if (used.rule == nullptr) {
            proper.learn(value, used);
            return false;
        }
        const bool composed = used.rule->direction == Direction::Composing;
        return !proper.derive(value, composed ? Direction::Composing : Direction::Reading) ||
               proper.at(value) != used.bytes;
    });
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

Profile Choices::profile() const {
    return {definition ? definition->revision() : Revision::Rfc9528,
            message4,
            {},
            unlessRevision(definition)};
}

Setup::Setup(capture::KeyRing keys, Choices choices)
    : choices_(std::move(choices)), sides_{{Role::Initiator, {}}, {Role::Responder, {}}} {
    const Definition& protocol = choices_.protocol();
    if (choices_.message4 && !protocol.hasMessage4())
        throw InputError(protocol.title() + " has no message_4");
    for (const SuiteId suite : choices_.suites)
        if (const auto reason = whyUnusable(
                {choices_.profile(), choices_.method.value_or(Method::StatStat), suite}))
            throw InputError(*reason);
    for (const capture::KeyRing::Entry& entry : keys.entries())
        if (!entry.problem.empty())
            problems_.push_back(cat(placeOf(entry), ": ", entry.problem));
    for (std::size_t i = 0; i < keys.credentials().size(); ++i) {
        const auto& [credential, named] = keys.credentials()[i];
        const capture::KeyRing::Detail& detail = keys.details()[i];
        // The ring has a bare COSE_Key as a CCS too, which is how it travels, except in the first
        // drafts.
        if (protocol.revision() == Revision::Draft00
                ? detail.form == capture::KeyRing::Form::DressedAsCcs
                : credential.format == CredentialFormat::CoseKey)
            continue;
        const std::optional<Bytes> given =
            detail.idCred ? idCredMeantBy(*detail.idCred, credential, protocol) : std::nullopt;
        if (detail.idCred && !given && detail.form == capture::KeyRing::Form::AsGiven)
            problems_.push_back(
                cat(placeOf(keys.entries()[detail.entry]),
                    ": the ID_CRED_x beside this credential names another, and is not used"));
        if (detail.form == capture::KeyRing::Form::AsGiven &&
            protocol.conventions().identifiers == Convention::Rfc9528)
            for (const Objection& objection : objectionsTo(credential, given))
                problems_.push_back(cat(placeOf(keys.entries()[detail.entry]),
                                        ": a careful peer refuses this: the ", objection.text));
        const Bytes chosen = idCredOf(credential, choices_.byValue, choices_.inBag);
        const bool followsLine = given && !choices_.byValue &&
                                 !(choices_.overridesIdCred && !enclosedIn(*given).empty());
        keys.index(credential.key.curve);
        const auto* secret = keys.privateKeyFor(credential.key.curve, credential.key.x);
        for (const Role role : allOf<Role>())
            if (secret != nullptr && named != opposite(role))
                sides_[role].identities.push_back(
                    {credential, followsLine ? *given : chosen, secret->bytes});
            else if (named != role)
                sides_[role].peers.push_back(
                    {credential.subject.empty() ? "the peer" : credential.subject, credential,
                     given.value_or(idCredOf(credential, false, false))});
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
        return !haveKey(side.identities, role) || !haveKey(side.peers, opposite(role)) ||
               whyUnusable({choices_.profile(), method, suite});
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
    // The key that seems to lack may be one that could not be read.
    const std::string unread = problems_.empty() ? "" : "; " + join(problems_, "; ");
    if (side.identities.empty())
        return cat("the keys have no credential with its private key for the ", nameOf(role), " (",
                   infoOf(own.cred).name, " and ", infoOf(own.privateKey).name, ")",
                   unread.empty() ? "; edhoc-cli keygen makes one" : unread);
    if (side.peers.empty())
        return cat("the keys have no credential of a peer (",
                   infoOf(valuesOf(opposite(role)).cred).name,
                   ", or any credential without its private key)", unread);
    if (methodsFor(role).empty())
        return cat("the own key is on ", curvesOf(side.identities), " and the peer's on ",
                   curvesOf(side.peers), ", which fits no method and suite",
                   choices_.method || !choices_.suites.empty() ? " among those chosen" : "",
                   unread);
    return std::nullopt;
}

PartyConfig Setup::configure(Role role, std::optional<Method> offered) const {
    if (const auto reason = whyUnable(role))
        throw InputError(*reason);
    const std::vector<Method> methods = methodsFor(role);
    PartyConfig config;
    config.name = cat("the ", nameOf(role));
    config.profile = choices_.profile();
    config.methods = {offered && contains(methods, *offered) ? *offered : methods.front()};
    config.suites = suitesFor(role, config.methods.front());
    config.identities = sides_.at(role).identities;
    config.peers = sides_.at(role).peers;
    config.policy = choices_.policy;
    config.connectionId = {role == Role::Initiator ? std::uint8_t{0x0a} : std::uint8_t{0x0b}};
    if (choices_.connectionIds.contains(role))
        config.connectionId = choices_.connectionIds.at(role);
    config.ead = choices_.ead;
    config.ephemeralKey = freshPrivateKey;
    if (choices_.mistake != nullptr)
        config.schedule = [choices = choices_, role](const Parameters& parameters,
                                                     const std::vector<SuiteId>& preferred) {
            const Role whose = blundererIn(choices, {parameters, role, preferred});
            return scheduleWith({{choices.mistake, whose}}, parameters, preferred);
        };
    return config;
}

bool Setup::canBlunder(Role role, Role whose) const {
    return std::ranges::any_of(methodsFor(role), [&](Method method) {
        const std::vector<SuiteId> suites = suitesFor(role, method);
        return std::ranges::any_of(suites, [&](SuiteId suite) {
            const Parameters parameters{choices_.profile(), method, suite};
            return choices_.mistake->canOccur({parameters, whose, suites});
        });
    });
}

std::vector<std::string> Setup::warnings(Role role) const {
    std::vector<std::string> all;
    all.reserve(problems_.size() + 1);
    for (const std::string& problem : problems_)
        all.push_back(problem + (problem.ends_with('.') ? "" : "."));
    if (choices_.mistake == nullptr)
        return all;
    const Role whose = choices_.mistakeOf.value_or(canBlunder(role, role) ? role : opposite(role));
    if (!canBlunder(role, whose))
        all.push_back(cat("The mistake ", choices_.mistake->id, " has no effect for the ",
                          nameOf(role), " with these methods and suites."));
    else if (whose != role)
        all.push_back(cat("The mistake ", choices_.mistake->id, " is the ", nameOf(whose),
                          "'s here: this side verifies with it, and so refuses a ", nameOf(whose),
                          " that is correct."));
    return all;
}

void Setup::remarkOn(const Party& party, Recording& recording) const {
    const Knowledge* known = party.knowledge();
    if (known == nullptr)
        return;
    const Role role = party.role();
    const Value id = valuesOf(role).connectionId;
    if (const auto chosen = choices_.connectionIds.find(role);
        chosen != choices_.connectionIds.end() && known->has(id) && known->at(id) != chosen->second)
        recording.note("identifier-taken",
                       role == Role::Initiator ? MessageKind::Message1 : MessageKind::Message2,
                       cat("The peer chose h'", toHex(chosen->second), "' itself, so ",
                           infoOf(id).name, " is h'", toHex(known->at(id)),
                           "' (RFC 9528, 3.3.3)."));
    // A misreading changes the parameters themselves, which leaves nothing to compare with.
    if (choices_.mistake != nullptr && !choices_.mistake->misread &&
        !departsFromSpecification(*known))
        recording.note("mistake-without-effect", MessageKind::Message1,
                       cat("The mistake ", choices_.mistake->id,
                           " had no effect: it changed nothing that the ", nameOf(role),
                           " computed or sent in this session."));
}

} // namespace edhoc::live
