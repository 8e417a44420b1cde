#pragma once

// The questions that the paper discusses, each answered by running it. All take the protocol,
// method, suite, credentials and seed from `settings`, and throw InputError.

#include "engine/lab/play/moves.h"

namespace edhoc {

/// The ways to give the Initiator agreement on its own identity and on P_I.
enum class Alternative { AsSpecified, IdentityInMessage1, WithoutPI, Message4 };

struct AlternativeResult {
    Alternative alternative = Alternative::AsSpecified;
    /// With message_3 dropped.
    Scenario dropped;
    Outcome fullAgreement = Outcome::Holds;
    std::vector<std::string> disagreements;
    /// Undisturbed.
    Scenario undisturbed;
    std::vector<std::size_t> messageSizes;
    bool listenerReadsIdentity = false;
    /// With X revealed.
    Scenario leakedX;
    bool xGivesSessionKey = false;
};

/// Leaves out message_4 where the protocol has none. Method 4 has it anyway, and has no P_I.
std::vector<AlternativeResult> compareAlternatives(const Settings& settings);

/// Evidence against a party that signs.
struct SignedEvidence {
    Bytes signedData, signature;
    /// By somebody who has only the credential.
    bool verifies = false;
};

/// A transcript that the peer of a party with static DH or a PSK made without it.
struct ForgedTranscript {
    std::vector<Bytes> messages;
    /// The real party, given the same ephemeral key, sends and accepts exactly these bytes.
    bool indistinguishable = false;
};

struct Repudiation {
    Role role = Role::Initiator;
    std::variant<SignedEvidence, ForgedTranscript> finding;
};

std::vector<Repudiation> examineRepudiation(const Settings& settings);

/// What a listener gains from one set of keys.
struct ModuleBreach {
    std::vector<RevealedKey> keys;
    Scenario scenario;
    bool givesSessionKey = false;
};

/// Ephemeral keys alone, as when the long-term ones sit in a secure module; long-term keys alone;
/// and both of one device.
std::vector<ModuleBreach> examineSecureModules(const Settings& settings);

} // namespace edhoc
