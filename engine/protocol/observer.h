#pragma once

#include "engine/credentials/id_cred.h"
#include "engine/protocol/knowledge.h"

namespace edhoc {

/// A private key that an outsider holds. A PSK, and the randomness of a KEM, have no public key.
struct HeldKey {
    Bytes privateKey;
    PublicKey publicKey;
    Origin origin = Origin::Revealed;
};

/// Follows one session from outside: it reads the messages, finds which of its keys belong to the
/// session, and derives and decrypts all that follows. It verifies nothing.
class Observer {
public:
    Observer(std::shared_ptr<const Schedule> schedule, std::shared_ptr<KeyOperations> keys);

    /// One of message_1 to message_4. A second of the same kind is ignored.
    void see(MessageKind kind, ByteView message);

    /// A value that comes from elsewhere than the messages.
    void assume(Value value, Known known) { known_.learn(value, std::move(known)); }

    /// Call after seeing a message, or gaining a key.
    void infer(const std::vector<HeldKey>& keys, const std::vector<Peer>& credentials);

    [[nodiscard]] const Knowledge& knowledge() const { return known_; }

private:
    class Reading;

    void matchKeys(Role role, const std::vector<HeldKey>& keys);

    Knowledge known_;
    /// The messages and plaintexts that have been taken apart.
    std::vector<Value> split_;
};

/// The fields of a message, with those of the plaintext under the ciphertext if `session` has it.
std::vector<Field> dissect(MessageKind kind, ByteView message, const Profile& profile,
                           const Knowledge* session);

} // namespace edhoc
