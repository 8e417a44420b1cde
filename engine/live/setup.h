#pragma once

#include "engine/capture/keys/key_ring.h"
#include "engine/live/recording.h"
#include "engine/mistakes/catalogue.h"
#include "engine/protocol/decoding.h"
#include "engine/protocol/party_config.h"

namespace edhoc::live {

/// What the user chooses for a live party. What is left open follows from the keys.
struct Choices {
    std::optional<Method> method;
    /// In order of preference.
    std::vector<SuiteId> suites;
    /// Sends the credential itself (kccs, kcwt or x5chain), not a reference (kid or x5t).
    bool byValue = false;
    bool message4 = false;
    std::map<MessageKind, Bytes> ead;
    /// For playing a faulty implementation.
    Policy policy;
    const Mistake* mistake = nullptr;
    /// Whose mistake this side reckons with. By default its own, or the peer's if only that role
    /// can make it.
    std::optional<Role> mistakeOf = {};
    /// C_I and C_R. One that is absent is chosen.
    std::map<Role, Bytes> connectionIds = {};
    /// With `byValue`: a certificate travels in x5bag, not in x5chain.
    bool inBag = false;
    /// `byValue` holds also against an ID_CRED_x line in the keys. It always does when it is set.
    bool overridesIdCred = false;
    /// Null for RFC 9528.
    std::shared_ptr<const Definition> definition = {};

    [[nodiscard]] Profile profile() const;
    [[nodiscard]] const Definition& protocol() const { return definitionOf(profile()); }
    [[nodiscard]] Parameters parameters(Method inMethod, SuiteId suite) const;
    /// As a Responder with these choices reads it.
    [[nodiscard]] DecodedMessage1 readOffer(ByteView message1) const;
};

/// Makes live parties from key files. A credential authenticates if its private key is there too
/// and it is not named for the other role; the other credentials are the allowed peers. A PSK
/// serves in either role.
class Setup {
public:
    Setup(capture::KeyRing keys, Choices choices);

    [[nodiscard]] const Choices& choices() const { return choices_; }
    /// Why the keys do not do for the role, if they do not.
    [[nodiscard]] std::optional<std::string> whyUnable(Role role) const;
    /// With the best method that the keys allow, which for a Responder is `offered` if it can be.
    /// Ephemeral keys are always fresh. Throws InputError.
    [[nodiscard]] PartyConfig configure(Role role, std::optional<Method> offered = {}) const;
    /// Why no session of this setup can be resumed, if none can.
    [[nodiscard]] std::optional<std::string> whyNoResumption() const;
    /// For method 4, whichever method is chosen. The caller adds the resumption keys.
    [[nodiscard]] PartyConfig configureResumption(Role role) const;
    /// The suites for which there is an own key and a peer's, or else a PSK.
    [[nodiscard]] std::vector<SuiteId> suitesFor(Role role, Method method) const;
    /// What the user should know before the start, in sentences: keys that could not be read, and
    /// choices that have no effect in the role.
    [[nodiscard]] std::vector<std::string> warnings(Role role) const;
    /// Notes where the session did not go as the choices ask.
    void remarkOn(const Party& party, Recording& recording) const;

private:
    struct Side {
        std::vector<Identity> identities;
        std::vector<Peer> peers;
        std::vector<Psk> psks;
    };

    void takePsks(const capture::KeyRing& keys);
    /// Those that the choices allow, the best first.
    [[nodiscard]] std::vector<Method> chosenMethods() const;
    /// Those of them that the keys allow too.
    [[nodiscard]] std::vector<Method> methodsFor(Role role) const;
    [[nodiscard]] PartyConfig configWith(Role role, Method method,
                                         std::vector<SuiteId> suites) const;
    [[nodiscard]] bool canBlunder(Role role, Role whose) const;

    Choices choices_;
    /// Of the keys, each with its place.
    std::vector<std::string> problems_;
    std::map<Role, Side> sides_;
};

} // namespace edhoc::live
