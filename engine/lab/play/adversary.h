#pragma once

#include "engine/lab/play/household.h"
#include "engine/protocol/party.h"

namespace edhoc {

struct Forgery {
    MessageKind kind = MessageKind::Message1;
    /// Empty when not even an attempt can be computed.
    std::optional<Bytes> message;
    /// Private keys of which it lacks one for a sound forgery. With `message` set, it has put a
    /// key of its own in that place.
    std::vector<Value> lacking;
    /// What it worked with.
    std::optional<Knowledge> knowledge;

    /// "Camera's key or X", where `as` is the device in whose name it was made.
    [[nodiscard]] std::string describeLacking(Device as) const;
};

/// What the adversary decides about a message of its own.
struct Intent {
    Device as = Device::Camera;
    /// For message_1 and message_2, in place of its own ephemeral key: a private key, or only a
    /// public one.
    std::optional<Bytes> ephemeralKey = {}, publicKey = {};
    /// C_I, C_R or SUITES_I.
    std::map<Value, Bytes> chosen = {};
};

/// The opaque values that the adversary has from all sessions, each with one of them.
using Loot = std::map<Bytes, std::size_t>;

/// The network. It knows every credential, holds the keys that were revealed to it, and learns
/// nothing that it does not compute from those and the bytes on the wire.
class Adversary {
public:
    explicit Adversary(std::shared_ptr<const Household> household);

    void gain(const HeldKey& key);
    [[nodiscard]] bool holds(const Bytes& privateKey) const;

    /// What it takes for X or Y in a message of its own.
    [[nodiscard]] HeldKey ownEphemeralKey(Role role, const CipherSuite& suite) const;

    /// Brings its view of a session up to date with the keys that it holds now.
    void follow(Observer& view, const Party& session) const;

    /// Its view of a session all of whose messages have been on the wire.
    [[nodiscard]] Observer observe(const Party& session) const;

    /// The message that `target` waits for, in the name of a device. `ephemeralKey` replaces its
    /// own in message_1 and message_2.
    [[nodiscard]] Forgery forge(const Party& target, Device as,
                                const std::optional<Bytes>& ephemeralKey = {}) const;

    /// What it may put into a message beside what it computes.
    struct Lender {
        const Loot& loot;
        /// Its view of the target, with all that it has from other sessions; null before message_1.
        const Observer* view;
        /// The values that the target would accept. The adversary could try all of its loot in
        /// every place; this skips the wrong tries.
        const Knowledge& wanted;
    };
    [[nodiscard]] Forgery forgeWith(const Party& target, const Intent& intent,
                                    const Lender* lender = nullptr) const;

    /// follow() for several sessions at once. It also uses in each what it has from the others, and
    /// tries what can be guessed. A view is null where the session has none.
    Loot followTogether(std::span<Observer* const> views,
                        std::span<const Party* const> sessions) const;

private:
    [[nodiscard]] Observer prepare(const Party& target, Device as, const Observer* given) const;
    void claim(Observer& view, const Psk& psk) const;
    [[nodiscard]] Bytes ownKey(std::string_view purpose, Curve curve) const;

    std::shared_ptr<const Household> household_;
    std::vector<HeldKey> keys_;
};

/// The ephemeral key of a session that has made one.
std::optional<HeldKey> ephemeralKeyOf(const Party& session);

} // namespace edhoc
