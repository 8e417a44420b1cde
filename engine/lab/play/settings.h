#pragma once

#include "engine/credentials/id_cred.h"
#include "engine/crypto/random.h"
#include "engine/mistakes/catalogue.h"

#include <map>
#include <set>

namespace edhoc {

/// Phone means to reach Lock. Camera is trusted too, but the adversary can own it.
enum class Device { Phone, Lock, Camera };
inline constexpr std::size_t deviceCount = 3;

/// X, Y and the session key of every session; SK_I is Phone's long-term key and SK_R is Lock's.
/// The PSK is the one with which Phone calls Lock.
enum class RevealedKey { X, Y, SK_I, SK_R, SessionKey, Psk };

/// Late: once the session that made or used the key has completed, or else after the last move.
enum class Timing { Late, Early };

enum class Attack {
    Eavesdrop,
    SubstitutePeer,
    ImpersonateResponder,
    ImpersonateInitiator,
    DropMessage3,
    SwapIdentity,
    Replay,
    Downgrade,
    Reflect,
    AskIdentity,
};

enum class Remedy { IntendedPeer, OwnIdentity, IdentityInMessage1 };
enum class Weakening {
    SuiteOrder,
    PeerProof,
    PI,
    /// Of method 4: without it, two devices have one PSK whichever of them calls.
    PskPerDirection,
    /// Of method 4: without it, CRED_I equals CRED_R.
    DistinctCredentials,
};

constexpr auto namesOf(Device /*tag*/) {
    using enum Device;
    return std::to_array<Named<Device>>({{Phone, "Phone"}, {Lock, "Lock"}, {Camera, "Camera"}});
}

constexpr auto namesOf(RevealedKey /*tag*/) {
    using enum RevealedKey;
    return std::to_array<Named<RevealedKey>>({{X, "X"}, {Y, "Y"}, {SK_I, "SK_I"}, {SK_R, "SK_R"}});
}

constexpr auto laterNamesOf(RevealedKey /*tag*/) {
    return std::to_array<Named<RevealedKey>>(
        {{RevealedKey::SessionKey, "session-key"}, {RevealedKey::Psk, "PSK"}});
}

constexpr auto namesOf(Timing /*tag*/) {
    return std::to_array<Named<Timing>>({{Timing::Late, "late"}, {Timing::Early, "early"}});
}

constexpr auto namesOf(Attack /*tag*/) {
    using enum Attack;
    return std::to_array<Named<Attack>>({{Eavesdrop, "eavesdrop"},
                                         {SubstitutePeer, "substitute-peer"},
                                         {ImpersonateResponder, "impersonate-responder"},
                                         {ImpersonateInitiator, "impersonate-initiator"},
                                         {DropMessage3, "drop-message-3"},
                                         {SwapIdentity, "swap-identity"},
                                         {Replay, "replay"},
                                         {Downgrade, "downgrade"},
                                         {Reflect, "reflect"},
                                         {AskIdentity, "ask-identity"}});
}

constexpr auto namesOf(Remedy /*tag*/) {
    using enum Remedy;
    return std::to_array<Named<Remedy>>({{IntendedPeer, "intended-peer"},
                                         {OwnIdentity, "own-identity"},
                                         {IdentityInMessage1, "identity-in-message-1"}});
}

constexpr auto namesOf(Weakening /*tag*/) {
    using enum Weakening;
    return std::to_array<Named<Weakening>>(
        {{SuiteOrder, "suite-order"}, {PeerProof, "peer-proof"}, {PI, "p-i"}});
}

constexpr auto laterNamesOf(Weakening /*tag*/) {
    using enum Weakening;
    return std::to_array<Named<Weakening>>(
        {{PskPerDirection, "psk-per-direction"}, {DistinctCredentials, "distinct-credentials"}});
}

/// What the user or a case file fixes for Phone as Initiator or Lock as Responder. The rest comes
/// from the seed.
struct OwnInputs {
    std::optional<Bytes> ephemeralKey, privateKey, connectionId, kid;
    /// CRED_x, which needs `privateKey`, and ID_CRED_x. In method 4 there is no private key, and
    /// the Initiator's `kid` and `idCred` are those of ID_CRED_PSK.
    std::optional<Bytes> credential, idCred;

    bool operator==(const OwnInputs&) const = default;
};

inline constexpr std::size_t maxEadSize = 32768;
inline constexpr std::size_t maxIdentifierSize = 255;

struct Settings {
    Revision revision = Revision::Rfc9528;
    Method method = Method::StatStat;
    SuiteId suite = 2;
    /// Suites that Phone prefers to `suite` and that Lock lacks, best first.
    std::vector<SuiteId> preferredSuites;
    /// Whether Phone knows that already, and so spares itself the refused first attempt.
    bool remembersSuite = false;
    CredentialKind credential = CredentialKind::Kid;
    bool message4 = false;
    Correlation corr = Correlation::Message2;
    /// EAD_x or AD_x, encoded.
    std::map<MessageKind, Bytes> ead;
    /// Whether the receivers know the critical items among them.
    bool knownEad = false;
    /// The role whose credential the other side was never given.
    std::optional<Role> stranger;
    /// The mistake that Phone as Initiator, or Lock as Responder, makes.
    std::optional<Blunder> blunder;
    Seed seed = 0;
    OwnInputs initiator, responder;

    std::map<RevealedKey, Timing> reveals;
    Attack attack = Attack::Eavesdrop;
    std::set<Remedy> remedies;
    std::set<Weakening> weakenings;

    /// Null for the revision's own, and for EDHOC-PSK, which method 4 selects.
    std::shared_ptr<const Definition> definition = {};
    /// The one with which Phone calls Lock in method 4, unless it comes from the seed.
    std::optional<Bytes> psk = {};
    /// An undisturbed handshake comes first, and the attack is on a second one that resumes it.
    bool resume = false;

    [[nodiscard]] const Definition& protocol() const;
    /// Sets the revision and the definition, and the method if the protocol lacks the present one.
    void use(std::shared_ptr<const Definition> protocol);
    /// Those of the protocol that go with the suite.
    [[nodiscard]] std::vector<Method> methods() const;
    /// Method 4 needs no `message4` for it.
    [[nodiscard]] bool sendsMessage4() const { return parameters().profile.message4; }

    [[nodiscard]] const OwnInputs& own(Role role) const;
    OwnInputs& own(Role role);
    [[nodiscard]] Parameters parameters() const;
    /// What every device supports in the role; an Initiator's are in order of preference.
    [[nodiscard]] std::vector<SuiteId> suitesOf(Role role) const;

    bool operator==(const Settings&) const = default;
};

constexpr Device deviceOf(Role role) {
    return role == Role::Initiator ? Device::Phone : Device::Lock;
}

/// The session key is RFC 9528's.
Value valueOf(RevealedKey key);

/// The keys that an adversary may have leak, each with the earliest time. Here SK_I and SK_R are
/// the keys with which any device takes that role.
using Allowance = std::map<RevealedKey, Timing>;

/// That of the paper: any long-term key at any time, and no session key.
Allowance usualAllowance(bool earlyEphemerals);
/// In method 4, any PSK takes the place of the long-term keys.
Allowance usualAllowance(bool earlyEphemerals, Method method);
/// Without the keys that the method lacks.
Allowance fittedTo(Method method, Allowance allowance);
/// Empty for a key that may not leak.
std::optional<Timing> timingOf(const Allowance& allowance, RevealedKey key);

/// Whether the method has such a key or check.
bool has(Method method, RevealedKey key);
bool has(Method method, Weakening weakening);
/// Whether a handshake of the settings has it: the first, or the one that resumes.
bool has(const Settings& settings, RevealedKey key);
bool has(const Settings& settings, Weakening weakening);
/// Drops the reveals and weakenings that no handshake of the settings has.
void dropForeignOptions(Settings& settings);

/// The protocol as the search and the prover take it: in this method, among three devices that are
/// alike, with no attack, reveals, suite negotiation or resumption.
Settings modelSettings(const Settings& given, Method method);

/// Adds KEY[@WHEN], or several with commas between them. Throws InputError.
void addReveals(Allowance& reveals, std::string_view text);

/// As addReveals() reads it.
std::string describe(const Allowance& reveals);
/// The same as a sentence.
std::string describeLeaks(const Allowance& mayReveal);

/// Why the settings cannot be run, if they cannot. That a credential belongs to its private key
/// is checked when the devices are set up.
std::optional<std::string> whyImpossible(const Settings& settings);

/// `wanted` without what no longer fits its protocol, method and suite: own keys on another curve,
/// message_4 in draft-00. `before` is what the user is changing from.
Settings reconciled(Settings wanted, const Settings& before);

/// Each way in which the parties depart from the specification, in a few words.
std::vector<std::string> departuresOf(const Settings& settings);

} // namespace edhoc
