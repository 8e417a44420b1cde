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
enum class RevealedKey { X, Y, SK_I, SK_R, SessionKey };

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
enum class Weakening { SuiteOrder, PeerProof, PI };

constexpr auto namesOf(Device /*tag*/) {
    using enum Device;
    return std::to_array<Named<Device>>({{Phone, "Phone"}, {Lock, "Lock"}, {Camera, "Camera"}});
}

constexpr auto namesOf(RevealedKey /*tag*/) {
    using enum RevealedKey;
    return std::to_array<Named<RevealedKey>>({{X, "X"}, {Y, "Y"}, {SK_I, "SK_I"}, {SK_R, "SK_R"}});
}

constexpr auto laterNamesOf(RevealedKey /*tag*/) {
    return std::to_array<Named<RevealedKey>>({{RevealedKey::SessionKey, "session-key"}});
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

/// What the user or a case file fixes for Phone as Initiator or Lock as Responder. The rest comes
/// from the seed.
struct OwnInputs {
    std::optional<Bytes> ephemeralKey, privateKey, connectionId, kid;
    /// CRED_x, which needs `privateKey`, and ID_CRED_x.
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

    /// Null for the revision's own. use() keeps the two in step.
    std::shared_ptr<const Definition> definition = {};

    [[nodiscard]] const Definition& protocol() const;
    void use(std::shared_ptr<const Definition> protocol);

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

/// Adds KEY[@WHEN], or several with commas between them. Throws InputError.
void addReveals(Allowance& reveals, std::string_view text);

/// As addReveals() reads it.
std::string describe(const Allowance& reveals);

/// Why the settings cannot be run, if they cannot. That a credential belongs to its private key
/// is checked when the devices are set up.
std::optional<std::string> whyImpossible(const Settings& settings);

/// `wanted` without what no longer fits its protocol, method and suite: own keys on another curve,
/// message_4 in draft-00. `before` is what the user is changing from.
Settings reconciled(Settings wanted, const Settings& before);

/// Each way in which the parties depart from the specification, in a few words.
std::vector<std::string> departuresOf(const Settings& settings);

} // namespace edhoc
