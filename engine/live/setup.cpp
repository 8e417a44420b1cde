#include "engine/live/setup.h"

#include "engine/capture/keys/key_forms.h"
#include "engine/capture/keys/psk_list.h"
#include "engine/cbor/lenient.h"
#include "engine/credentials/objections.h"
#include "engine/credentials/references.h"
#include "engine/crypto/random.h"
#include "engine/protocol/conventions.h"
#include "engine/protocol/resumption.h"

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
    const cbor::Item item = cbor::parseOrNothing(line);
    const bool isMap = item.type == cbor::Type::Map;
    // There a kid may be an integer.
    if (isMap && protocol.conventions().identifiers == Convention::Draft12)
        return line;
    if (Bytes meant = capture::idCredIn(line); meant != line)
        return meant;
    const cbor::Item* kid = item.find(static_cast<std::int64_t>(CredentialKind::Kid));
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

/// `wanted` is asked first, since the protocol is compiled for each suite that passes it.
std::vector<SuiteId> usableSuites(const Choices& choices, Method method,
                                  const std::function<bool(SuiteId)>& wanted = {}) {
    // Suite 2 first: it is the one that every stack has (RFC 9528, 8).
    std::vector<SuiteId> suites =
        choices.suites.empty() ? std::vector<SuiteId>{2, 3, 0, 1, 4, 5, 6, 24, 25, -24, -23, -22}
                               : choices.suites;
    std::erase_if(suites, [&](SuiteId suite) {
        return (wanted && !wanted(suite)) || whyUnusable(choices.parameters(method, suite));
    });
    return suites;
}

std::string holderOf(const Credential& credential) {
    return credential.subject.empty() ? "the peer" : credential.subject;
}

/// What a PSK lacks of all that draft-ietf-lake-edhoc-psk-10, 3.1 asks for.
std::optional<std::string> defectOf(const capture::GivenPsk& psk, const capture::KeyRing& keys) {
    if (psk.idCred.empty())
        return "it has no ID_CRED_PSK";
    if (!psk.credI.isSure || !psk.credR.isSure)
        return "it needs one line CRED_I and one line CRED_R beside it";
    if (keys.credentials()[psk.credI.candidates.front()].credential ==
        keys.credentials()[psk.credR.candidates.front()].credential)
        return "its CRED_I and CRED_R must differ, or a party could be made to accept itself";
    return whyInvalidPsk(psk.key);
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
            message4 || (definition && definition->hasPsk() && definition->hasMessage4()),
            {},
            unlessRevision(definition)};
}

Parameters Choices::parameters(Method inMethod, SuiteId suite) const {
    return {profileFor(profile(), inMethod), inMethod, suite};
}

DecodedMessage1 Choices::readOffer(ByteView message1) const {
    const bool offersPsk =
        !message1.empty() && message1.front() == static_cast<std::uint8_t>(Method::Psk);
    return decodeMessage1(message1, offersPsk ? profileFor(profile(), Method::Psk) : profile());
}

Setup::Setup(capture::KeyRing keys, Choices choices)
    : choices_(std::move(choices)), sides_{{Role::Initiator, {}}, {Role::Responder, {}}} {
    const Definition& protocol = choices_.protocol();
    if (choices_.message4 && !protocol.hasMessage4())
        throw InputError(protocol.title() + " has no message_4");
    if (protocol.hasPsk() && choices_.method.value_or(Method::Psk) != Method::Psk)
        throw InputError(protocol.title() + " has method 4 only");
    if (choices_.method == Method::Psk &&
        !definitionOf(choices_.parameters(Method::Psk, 0)).hasPsk())
        throw InputError(protocol.title() + " has no method 4");
    const std::vector<Method> methods = chosenMethods();
    for (const SuiteId suite : choices_.suites) {
        const auto objection = [&](Method method) {
            return whyUnusable(choices_.parameters(method, suite));
        };
        // Of several, method 0 has the reason that holds for all: signatures go with every suite.
        if (std::ranges::all_of(methods, [&](Method one) { return objection(one).has_value(); }))
            throw InputError(objection(methods.size() == 1 ? methods[0] : Method::SigSig).value());
    }
    for (const capture::KeyRing::Entry& entry : keys.entries())
        if (!entry.problem.empty())
            problems_.push_back(cat(placeOf(entry), ": ", entry.problem));
    for (std::size_t i = 0; i < keys.credentials().size(); ++i) {
        const auto& [credential, named] = keys.credentials()[i];
        const capture::KeyRing::Detail& detail = keys.details()[i];
        if (!credential.hasPublicKey())
            continue;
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
        if (!isAvailable(credential.key.curve)) {
            problems_.push_back(cat(placeOf(keys.entries()[detail.entry]), ": ",
                                    traitsOf(credential.key.curve).name, " needs Botan 3"));
            continue;
        }
        keys.index(credential.key.curve);
        const auto* secret = keys.privateKeyFor(credential.key.curve, credential.key.x);
        for (const Role role : allOf<Role>())
            if (secret != nullptr && named != opposite(role))
                sides_[role].identities.push_back(
                    {credential, followsLine ? *given : chosen, secret->bytes});
            else if (named != role)
                sides_[role].peers.push_back({holderOf(credential), credential,
                                              given.value_or(idCredOf(credential, false, false))});
    }
    takePsks(keys);
}

void Setup::takePsks(const capture::KeyRing& keys) {
    const capture::PskList list(keys);
    for (const capture::GivenPsk& given : list.all()) {
        if (const std::optional<std::string> defect = defectOf(given, keys)) {
            const std::string problem =
                cat(placeOf(keys.entries()[given.entry]), ": this PSK is not used: ", *defect);
            if (problems_.empty() || problems_.back() != problem)
                problems_.push_back(problem);
            continue;
        }
        const Credential& ofI = keys.credentials()[given.credI.candidates.front()].credential;
        const Credential& ofR = keys.credentials()[given.credR.candidates.front()].credential;
        for (const Role role : allOf<Role>()) {
            const Psk psk{holderOf(role == Role::Initiator ? ofR : ofI), given.key, given.idCred,
                          ofI.encoded, ofR.encoded};
            if (!contains(sides_[role].psks, psk))
                sides_[role].psks.push_back(psk);
        }
    }
}

std::vector<Method> Setup::chosenMethods() const {
    using enum Method;
    if (choices_.method || choices_.protocol().hasPsk())
        return {choices_.method.value_or(Psk)};
    return {StatStat, SigSig, SigStat, StatSig, Psk};
}

std::vector<SuiteId> Setup::suitesFor(Role role, Method method) const {
    const Side& side = sides_.at(role);
    return usableSuites(choices_, method, [&](SuiteId suite) {
        const auto haveKey = [&](const auto& holders, Role whose) {
            const Curve curve = Parameters{{}, method, suite}.authenticationCurve(whose);
            return std::ranges::any_of(
                holders, [&](const auto& holder) { return holder.credential.key.curve == curve; });
        };
        return method == Method::Psk
                   ? !side.psks.empty()
                   : haveKey(side.identities, role) && haveKey(side.peers, opposite(role));
    });
}

std::vector<Method> Setup::methodsFor(Role role) const {
    std::vector<Method> methods = chosenMethods();
    std::erase_if(methods, [&](Method method) { return suitesFor(role, method).empty(); });
    return methods;
}

std::optional<std::string> Setup::whyUnable(Role role) const {
    if (!methodsFor(role).empty())
        return std::nullopt;
    const Side& side = sides_.at(role);
    const RoleValues& own = valuesOf(role);
    // The key that seems to lack may be one that could not be read.
    const std::string unread = problems_.empty() ? "" : "; " + join(problems_, "; ");
    if (chosenMethods().front() == Method::Psk)
        return cat(
            "method 4 takes a PSK with its ID_CRED_PSK, CRED_I and CRED_R, and the keys have "
            "none",
            unread.empty() ? "; edhoc-cli keygen --method psk makes one" : unread);
    if (side.identities.empty())
        return cat("the keys have no credential with its private key for the ", nameOf(role), " (",
                   infoOf(own.cred).name, " and ", infoOf(own.privateKey).name, ")",
                   unread.empty() ? "; edhoc-cli keygen makes one" : unread);
    if (side.peers.empty())
        return cat("the keys have no credential of a peer (",
                   infoOf(valuesOf(opposite(role)).cred).name,
                   ", or any credential without its private key)", unread);
    return cat("the own key is on ", curvesOf(side.identities), " and the peer's on ",
               curvesOf(side.peers), ", which fits no method and suite",
               choices_.method || !choices_.suites.empty() ? " among those chosen" : "", unread);
}

PartyConfig Setup::configure(Role role, std::optional<Method> offered) const {
    const std::vector<Method> methods = methodsFor(role);
    if (methods.empty())
        throw InputError(whyUnable(role).value());
    const Method method = offered && contains(methods, *offered) ? *offered : methods.front();
    return configWith(role, method, suitesFor(role, method));
}

std::optional<std::string> Setup::whyNoResumption() const {
    const Definition& protocol = choices_.protocol();
    if (auto reason = whyNotResumable(protocol))
        return reason;
    if (usableSuites(choices_, Method::Psk).empty())
        return cat("resumption takes method 4, which ", protocol.title(), " does not have");
    return std::nullopt;
}

PartyConfig Setup::configureResumption(Role role) const {
    PartyConfig config = configWith(role, Method::Psk, usableSuites(choices_, Method::Psk));
    if (!contains(chosenMethods(), Method::Psk))
        config.psks.clear();
    return config;
}

PartyConfig Setup::configWith(Role role, Method method, std::vector<SuiteId> suites) const {
    PartyConfig config;
    config.name = cat("the ", nameOf(role));
    config.profile = choices_.profile();
    config.methods = {method};
    config.suites = std::move(suites);
    config.psks = sides_.at(role).psks;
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
            const Parameters parameters = choices_.parameters(method, suite);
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
