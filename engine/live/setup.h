#pragma once

#include "engine/capture/keys/key_ring.h"
#include "engine/mistakes/catalogue.h"
#include "engine/protocol/party_config.h"

namespace edhoc::live {

/// What the user chooses for a live party. What is left open follows from the keys.
struct Choices {
    std::optional<Method> method;
    /// In order of preference.
    std::vector<SuiteId> suites;
    /// Sends the credential itself (kccs or x5chain), not a reference (kid or x5t).
    bool byValue = false;
    bool message4 = false;
    std::map<MessageKind, Bytes> ead;
    /// For playing a faulty implementation.
    Policy policy;
    const Mistake* mistake = nullptr;
};

/// Makes live parties from key files. A credential authenticates if its private key is there too
/// and it is not named for the other role; the other credentials are the allowed peers.
class Setup {
public:
    Setup(capture::KeyRing keys, Choices choices);

    [[nodiscard]] const Choices& choices() const { return choices_; }
    /// Why the keys do not do for the role, if they do not.
    [[nodiscard]] std::optional<std::string> whyUnable(Role role) const;
    /// With the best method that the keys allow, which for a Responder is `offered` if it can be.
    /// Ephemeral keys are always fresh. Throws InputError.
    [[nodiscard]] PartyConfig configure(Role role, std::optional<Method> offered = {}) const;
    /// The suites for which there is an own key and a peer's.
    [[nodiscard]] std::vector<SuiteId> suitesFor(Role role, Method method) const;

private:
    struct Side {
        std::vector<Identity> identities;
        std::vector<Peer> peers;
    };

    [[nodiscard]] std::vector<Method> methodsFor(Role role) const;

    Choices choices_;
    std::map<Role, Side> sides_;
};

} // namespace edhoc::live
