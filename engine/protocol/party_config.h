#pragma once

#include "engine/credentials/id_cred.h"
#include "engine/credentials/psk.h"
#include "engine/protocol/schedule.h"

#include <functional>
#include <map>
#include <memory>

namespace edhoc {

/// A credential with its private key.
struct Identity {
    Credential credential;
    Bytes idCred;
    Bytes privateKey;
};

/// Checks that the specification leaves to the application, and two that it requires but that an
/// experiment may switch off.
struct Policy {
    /// The only peer to accept, by name.
    std::optional<std::string> intendedPeer;
    /// RFC 9528, 9.2.
    bool refuseOwnIdentity = false;
    bool checkSuiteOrder = true;
    bool checkPeerProof = true;
};

/// All that a party knows before a session.
struct PartyConfig {
    std::string name;
    Profile profile;
    /// The Initiator uses the first; the Responder accepts any.
    std::vector<Method> methods{Method::StatStat};
    /// The Initiator's are in order of preference.
    std::vector<SuiteId> suites{2};
    /// The Initiator's choice in draft-00.
    Correlation corr = Correlation::Message2;

    /// The first whose key fits the method and suite is used.
    std::vector<Identity> identities;
    /// The allowed peers. A credential sent by value must be among them too.
    std::vector<Peer> peers;
    Policy policy;

    /// A Responder that finds this equal to C_I takes another (RFC 9528, 3.3.3).
    Bytes connectionId;
    /// EAD_x to send, encoded.
    std::map<MessageKind, Bytes> ead;
    /// The critical EAD items that the application knows, by the absolute value of their label.
    std::vector<std::uint64_t> knownEad;
    /// G_X of this device's own sessions as Initiator, for the check in draft-00, 8.6.
    std::vector<Bytes> ownEphemeralKeys;

    /// Replaces the specification's table, to play a faulty implementation. It is given the
    /// session's parameters and the suites that the Initiator prefers to the selected one.
    std::function<std::shared_ptr<const Schedule>(const Parameters&, const std::vector<SuiteId>&)>
        schedule;

    /// Must return a fresh private key on the curve. With a KEM, a Responder takes its first
    /// kemSecretLength bytes for the randomness Y.
    std::function<Bytes(Curve)> ephemeralKey;
    std::shared_ptr<KeyOperations> keys = std::make_shared<KeyOperations>();

    /// For method 4. The Initiator uses the first that fits the suite; the Responder tries each
    /// that ID_CRED_PSK refers to.
    std::vector<Psk> psks = {};
};

} // namespace edhoc
