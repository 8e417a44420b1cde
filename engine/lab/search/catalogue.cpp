#include "engine/lab/search/catalogue.h"

#include "engine/lab/search/leaks.h"
#include "engine/protocol/ephemeral.h"
#include "engine/protocol/initiator.h"
#include "engine/protocol/responder.h"

namespace edhoc::search {
namespace {

std::uint64_t pack(std::uint32_t high, std::uint32_t low) {
    return std::uint64_t{high} << 32U | low;
}

template <typename Table, typename Compute>
auto recall(Table& table, std::uint64_t key, const Compute& compute) {
    auto found = table.find(key);
    if (found == table.end())
        found = table.emplace(key, compute()).first;
    return found->second;
}

} // namespace

KeyMask keyOf(Device device) {
    return static_cast<KeyMask>(1U << static_cast<unsigned>(device));
}

KeyMask keyOf(Role role, std::size_t ordinal) {
    return static_cast<KeyMask>(
        1U << (deviceCount + (role == Role::Initiator ? 0 : maxBound) + ordinal));
}

Catalogue::Catalogue(std::shared_ptr<const Household> household)
    : household_(std::move(household)) {
    const CipherSuite& suite = suiteById(settings().suite);
    for (const Role role : allOf<Role>())
        for (std::size_t ordinal = 0; ordinal < maxBound; ++ordinal) {
            const Bytes key =
                household_->configure(role, Device::Phone, ordinal).ephemeralKey(suite.dhCurve);
            ephemeralKeys_[keyOf(role, ordinal)] = heldEphemeralKey(
                ephemeralKeyFrom(key, role, suite), role, suite, *household_->keys());
        }
}

TextId Catalogue::intern(const Bytes& message) {
    const auto [entry, isNew] = textIds_.emplace(message, static_cast<TextId>(texts_.size()));
    if (isNew)
        texts_.push_back(&entry->first);
    return entry->second;
}

NodeId Catalogue::add(Node node, const Reaction& reaction) {
    if (reaction.reply)
        node.sent.emplace_back(reaction.reply->kind, intern(reaction.reply->bytes));
    node.peer = peerOf(*node.party);
    node.involved = keyOf(node.device) | keyOf(node.peer.value_or(node.device));
    if (const Knowledge* known = node.party->knowledge()) {
        for (const auto& [mask, key] : ephemeralKeys_)
            for (const Role role : allOf<Role>())
                if (isEphemeralKeyOf(*known, role, key))
                    node.involved |= mask;
        node.psk = known->has(Value::PSK) ? leakOfPsk(known->at(Value::PSK), *household_) : 0;
    }
    nodes_.push_back(std::move(node));
    return static_cast<NodeId>(nodes_.size() - 1);
}

NodeId Catalogue::initiator(Device device, Device intended, std::size_t ordinal) {
    const KeyMask own = keyOf(Role::Initiator, ordinal);
    return recall(fresh_, pack(own | keyOf(device), keyOf(intended)), [&] {
        auto party = std::make_unique<Initiator>(std::make_shared<const PartyConfig>(
            household_->configure(Role::Initiator, device, ordinal, intended)));
        const Reaction reaction = party->start();
        return add({std::move(party), device, intended, {}, own, 0, {}}, reaction);
    });
}

NodeId Catalogue::responder(Device device, std::size_t ordinal, KeyMask ownKeys) {
    const KeyMask own = keyOf(Role::Responder, ordinal);
    // Only draft-00 looks at them, and without them many more states coincide.
    if (settings().revision != Revision::Draft00)
        ownKeys = 0;
    return recall(fresh_, pack(own | keyOf(device), ownKeys), [&] {
        PartyConfig config = household_->configure(Role::Responder, device, ordinal);
        for (const auto& [mask, key] : ephemeralKeys_)
            if ((mask & ownKeys) != 0)
                config.ownEphemeralKeys.push_back(key.publicKey.x);
        auto party =
            std::make_unique<Responder>(std::make_shared<const PartyConfig>(std::move(config)));
        return add({std::move(party), device, {}, {}, own, 0, {}}, {});
    });
}

std::optional<NodeId> Catalogue::deliver(NodeId to, TextId message) {
    return recall(deliveries_, pack(to, message), [&]() -> std::optional<NodeId> {
        const Node& before = nodes_[to];
        std::unique_ptr<Party> party = before.party->clone();
        const Reaction reaction = party->receive(*texts_[message]);
        if (!reaction.readAs || reaction.fault)
            return std::nullopt;
        return add({std::move(party),
                    before.device,
                    before.intended,
                    {},
                    before.ephemeral,
                    0,
                    before.sent},
                   reaction);
    });
}

const Adversary& Catalogue::adversaryWith(KeyMask revealed) {
    const auto [entry, isNew] = adversaries_.try_emplace(revealed, household_);
    if (isNew) {
        for (const Device device : allOf<Device>())
            if ((revealed & keyOf(device)) != 0)
                for (const HeldKey& key : household_->longTermKeys(device))
                    entry->second.gain(key);
        for (const auto& [mask, key] : ephemeralKeys_)
            if ((revealed & mask) != 0)
                entry->second.gain(key);
    }
    return entry->second;
}

std::optional<TextId> Catalogue::forge(NodeId to, Device as, KeyMask ephemeral, KeyMask revealed) {
    const Forgery forgery = adversaryWith(revealed).forge(
        *nodes_[to].party, as,
        ephemeral != 0 ? std::optional(ephemeralKeys_.at(ephemeral).privateKey) : std::nullopt);
    return forgery.message ? std::optional(intern(*forgery.message)) : std::nullopt;
}

Exposure Catalogue::exposure(NodeId node, KeyMask revealed) {
    const Party& party = *nodes_[node].party;
    return exposureOf(adversaryWith(revealed).observe(party).knowledge(), party.role());
}

} // namespace edhoc::search
