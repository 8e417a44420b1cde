#include "engine/lab/play/household.h"

#include "engine/protocol/layout_reader.h"
#include "engine/protocol/responder.h"

namespace edhoc {
namespace {

/// Of one length, so that flipping bits can turn one device's ID_CRED_x into another's.
constexpr std::array<const char*, deviceCount> subjects{"phone-0001", "lock-00002", "camera-003"};

} // namespace

CredentialKind kindFor(const Credential& credential, CredentialKind wanted) {
    const bool wantsCertificate =
        wanted == CredentialKind::X5t || wanted == CredentialKind::X5chain;
    if (credential.format == CredentialFormat::X509)
        return wantsCertificate ? wanted : CredentialKind::X5t;
    return wantsCertificate ? CredentialKind::Kid : wanted;
}

Household::Household(Settings settings, std::shared_ptr<KeyOperations> keys)
    : settings_(std::move(settings)), keys_(std::move(keys)) {
    if (const auto reason = whyImpossible(settings_))
        throw InputError(*reason);
    if (settings_.method == Method::Psk) {
        for (const Device initiator : allOf<Device>())
            for (const Device responder : allOf<Device>())
                if (initiator != responder)
                    psks_[{initiator, responder}] = makePsk(initiator, responder);
        return;
    }
    for (const Device device : allOf<Device>())
        for (const Role role : allOf<Role>())
            for (const SuiteId suite : settings_.suitesOf(Role::Initiator))
                if (const Slot slot = slotOf(device, role, suite); !identities_.contains(slot))
                    identities_.emplace(slot, makeIdentity(slot));
    for (const auto& [slot, identity] : identities_)
        credentials_.push_back({nameOf(slot.device), identity.credential, identity.idCred});
}

Household::Slot Household::slotOf(Device device, Role role, SuiteId suite) const {
    Parameters parameters = settings_.parameters();
    parameters.suiteId = suite;
    return {device, signs(parameters.method, role), parameters.authenticationCurve(role)};
}

Credential Household::makeCredential(const Slot& slot, const PublicKey& key,
                                     const std::optional<Bytes>& ownKid) const {
    const auto index = static_cast<std::size_t>(slot.device);
    const Bytes kid =
        ownKid.value_or(Bytes{static_cast<std::uint8_t>(index + (slot.signing ? 0x11 : 1))});
    if (settings_.credential == CredentialKind::X5t ||
        settings_.credential == CredentialKind::X5chain)
        return makeCertificate(subjects.at(index), key,
                               seededPrivateKey(settings_.seed, "issuer", Curve::Ed25519), *keys_);
    return settings_.revision == Revision::Draft00 ? makeCoseKey(subjects.at(index), kid, key)
                                                   : makeCcs(subjects.at(index), kid, key);
}

Identity Household::makeIdentity(const Slot& slot) const {
    const Role role = slot.device == Device::Phone ? Role::Initiator : Role::Responder;
    const OwnInputs own =
        slot == slotOf(deviceOf(role), role, settings_.suite) ? settings_.own(role) : OwnInputs();
    const std::string purpose = cat(nameOf(slot.device), slot.signing ? " signature" : " static");
    const Bytes privateKey =
        own.privateKey ? *own.privateKey : seededPrivateKey(settings_.seed, purpose, slot.curve);
    const PublicKey key = keys_->publicKey(slot.curve, privateKey);
    const Credential credential =
        own.credential ? within(std::string(infoOf(valuesOf(role).cred).name),
                                [&] { return credentialForKey(*own.credential, key); })
                       : makeCredential(slot, key, own.kid);
    if (const auto& blunder = settings_.blunder;
        blunder && blunder->mistake->needsChain && !own.idCred &&
        kindFor(credential, settings_.credential) == CredentialKind::X5chain) {
        const Bytes issuerKey = seededPrivateKey(settings_.seed, "issuer", Curve::Ed25519);
        const Credential root = makeCertificate(
            "Home CA", keys_->publicKey(Curve::Ed25519, issuerKey), issuerKey, *keys_);
        return {credential, idCredForChain({credential, root}), privateKey};
    }
    return {credential,
            own.idCred ? *own.idCred
                       : makeIdCred(kindFor(credential, settings_.credential), credential),
            privateKey};
}

Psk Household::makePsk(Device initiator, Device responder) const {
    const auto index = [](Device device) { return static_cast<std::size_t>(device); };
    if (settings_.weakenings.contains(Weakening::PskPerDirection) && initiator > responder) {
        const Psk back = psks_.at({responder, initiator});
        return {nameOf(responder), back.key, back.idCred, back.credR, back.credI, back.hash};
    }
    const bool isUsers = initiator == Device::Phone && responder == Device::Lock;
    const OwnInputs ofI = isUsers ? settings_.initiator : OwnInputs();
    const OwnInputs ofR = isUsers ? settings_.responder : OwnInputs();
    // All have the length of Phone's, such as an rKID, so that one can be turned into another.
    const OwnInputs& phones = settings_.initiator;
    const Bytes phonesKid =
        (phones.idCred ? soleKid(*phones.idCred) : phones.kid).value_or(Bytes());
    const Bytes kid = ofI.kid.value_or(
        Bytes(std::max<std::size_t>(phonesKid.size(), 1),
              static_cast<std::uint8_t>(0x10 + deviceCount * index(initiator) + index(responder))));
    // Any 32 bytes are a key on this curve.
    const Bytes seeded = seededPrivateKey(
        settings_.seed, cat(nameOf(initiator), " calls ", nameOf(responder)), Curve::Ed25519);
    Psk psk{nameOf(responder),
            isUsers ? settings_.psk.value_or(seeded) : seeded,
            ofI.idCred.value_or(idCredForKid(kid)),
            ofI.credential.value_or(makePskCcs(subjects.at(index(initiator)), kid)),
            ofR.credential.value_or(makePskCcs(subjects.at(index(responder)), kid)),
            suiteById(settings_.suite).hash};
    if (settings_.weakenings.contains(Weakening::DistinctCredentials))
        psk.credI = psk.credR = ofI.credential.value_or(makePskCcs("household", kid));
    return psk;
}

const Psk* Household::psk(Device initiator, Device responder) const {
    const auto found = psks_.find({initiator, responder});
    return found != psks_.end() ? &found->second : nullptr;
}

const Identity& Household::identity(Device device, Role role, SuiteId suite) const {
    return identities_.at(slotOf(device, role, suite));
}

std::vector<HeldKey> Household::longTermKeys(Device device) const {
    std::vector<HeldKey> held;
    for (const auto& [slot, identity] : identities_)
        if (slot.device == device)
            held.push_back({identity.privateKey, identity.credential.key});
    for (const auto& [holders, psk] : psks_)
        if (holders.first == device || holders.second == device)
            held.push_back({psk.key, {}});
    return held;
}

Bytes Household::connectionId(Role role) const {
    const Bytes usual{role == Role::Initiator ? std::uint8_t{0x0a} : std::uint8_t{0x0b}};
    const std::optional<Bytes>& other = settings_.own(opposite(role)).connectionId;
    return settings_.own(role).connectionId.value_or(other ? distinctConnectionId(usual, *other)
                                                           : usual);
}

std::vector<std::uint64_t> Household::knownEad() const {
    std::vector<std::uint64_t> labels;
    if (settings_.knownEad)
        for (const auto& [kind, ead] : settings_.ead)
            for (const EadItem& item : decodeEad(kind, ead, settings_.protocol()).ead)
                if (item.label < 0)
                    labels.push_back(-static_cast<std::uint64_t>(item.label));
    return labels;
}

void Household::giveCredentials(PartyConfig& config, Role role, Device device) const {
    const Role theirs = opposite(role);
    std::set<Slot> allowed;
    for (const SuiteId suite : config.suites) {
        config.identities.push_back(identity(device, role, suite));
        for (const Device peer : allOf<Device>())
            if (settings_.stranger != theirs || peer != deviceOf(theirs))
                allowed.insert(slotOf(peer, theirs, suite));
    }
    for (const Slot& slot : allowed)
        config.peers.push_back(
            {nameOf(slot.device), identities_.at(slot).credential, identities_.at(slot).idCred});
}

void Household::givePsks(PartyConfig& config, Role role, Device device, Device intended) const {
    for (const auto& [holders, psk] : psks_) {
        const auto [initiator, responder] = holders;
        const bool isStranger = settings_.stranger && initiator == Device::Phone;
        if (role == Role::Initiator && initiator == device && responder == intended)
            config.psks.push_back(psk);
        if (role == Role::Responder && responder == device && !isStranger)
            config.psks.emplace_back(psk).peer = nameOf(initiator);
    }
}

PartyConfig Household::configure(Role role, Device device, std::size_t ordinal,
                                 std::optional<Device> intended) const {
    PartyConfig config;
    config.name = nameOf(device);
    config.profile = settings_.parameters().profile;
    config.methods = {settings_.method};
    config.suites = settings_.suitesOf(role);
    config.corr = settings_.corr;
    config.connectionId = connectionId(role);
    config.ead = settings_.ead;
    config.knownEad = knownEad();
    config.keys = keys_;

    if (settings_.method == Method::Psk)
        givePsks(config, role, device, intended.value_or(Device::Lock));
    else
        giveCredentials(config, role, device);

    if (intended && settings_.remedies.contains(Remedy::IntendedPeer))
        config.policy.intendedPeer = nameOf(*intended);
    config.policy.refuseOwnIdentity = settings_.remedies.contains(Remedy::OwnIdentity);
    config.policy.checkSuiteOrder = !settings_.weakenings.contains(Weakening::SuiteOrder);
    config.policy.checkPeerProof = !settings_.weakenings.contains(Weakening::PeerProof);

    if (const auto& blunder = settings_.blunder;
        blunder && blunder->role == role && device == deviceOf(role)) {
        config.schedule = scheduleFor(*blunder);
        // Mistaking the method or the suite, it reaches for another of its keys.
        for (const auto& [slot, other] : identities_)
            if (slot.device == device)
                config.identities.push_back(other);
    }

    // The user's key goes to the first session that is not a refused attempt.
    const bool refusedFirst = !settings_.preferredSuites.empty() && !settings_.remembersSuite;
    const auto own =
        ordinal == (refusedFirst ? 1 : 0) ? settings_.own(role).ephemeralKey : std::nullopt;
    config.ephemeralKey = [own, seed = settings_.seed,
                           ownCurve = suiteById(settings_.suite).dhCurve,
                           purpose = cat(nameOf(role), " ephemeral ", ordinal)](Curve curve) {
        return own && curve == ownCurve ? *own : seededPrivateKey(seed, purpose, curve);
    };
    return config;
}

} // namespace edhoc
