// Two parties with fresh keys run EDHOC, and print the OSCORE Master Secret that each derives.

#include <engine/crypto/random.h>
#include <engine/protocol/initiator.h>
#include <engine/protocol/responder.h>

#include <iostream>

using namespace edhoc;

static Identity makeIdentity(const std::string& name, std::uint8_t kid) {
    const Bytes key = freshPrivateKey(Curve::P256);
    const Credential credential = makeCcs(name, {kid}, KeyOperations().publicKey(Curve::P256, key));
    return {credential, makeIdCred(CredentialKind::Kid, credential), key};
}

static std::shared_ptr<PartyConfig> configure(const Identity& own, const Identity& peer) {
    auto config = std::make_shared<PartyConfig>(); // Method 3 with suite 2.
    config->identities = {own};
    config->peers = {{peer.credential.subject, peer.credential, peer.idCred}};
    config->ephemeralKey = freshPrivateKey;
    return config;
}

int main() {
    const Identity phone = makeIdentity("phone", 1);
    const Identity lock = makeIdentity("lock", 2);
    Initiator initiator(configure(phone, lock));
    Responder responder(configure(lock, phone));

    // A party takes and returns bytes; how they travel is up to you.
    std::optional<Outgoing> message = initiator.start().reply;
    for (bool toResponder = true; message; toResponder = !toResponder)
        message =
            (toResponder ? responder.receive(message->bytes) : initiator.receive(message->bytes))
                .reply;

    if (initiator.state() != State::Completed || responder.state() != State::Completed)
        return 1;
    const Bytes& initiators = initiator.knowledge()->at(Value::OSCORE_Master_Secret);
    const Bytes& responders = responder.knowledge()->at(Value::OSCORE_Master_Secret);
    std::cout << toHex(initiators) << "\n" << toHex(responders) << "\n";
    return initiators == responders ? 0 : 1;
}
