#pragma once

#include "engine/lab/judge/properties.h"
#include "engine/lab/play/adversary.h"

#include <deque>
#include <unordered_map>

namespace edhoc::search {

inline constexpr std::size_t maxBound = 4;

/// The keys that are revealed: a bit for each device, and one for each ephemeral key.
using KeyMask = std::uint16_t;
using NodeId = std::uint32_t;
using TextId = std::uint32_t;

KeyMask keyOf(Device device);
KeyMask keyOf(Role role, std::size_t ordinal);

/// A real party in one state. The search meets the same states in countless interleavings, so
/// each is computed once.
struct Node {
    std::unique_ptr<Party> party;
    Device device = Device::Phone;
    std::optional<Device> intended, peer;
    /// Its own ephemeral key.
    KeyMask ephemeral = 0;
    /// The keys that have a part in this session.
    KeyMask involved = 0;
    std::vector<std::pair<MessageKind, TextId>> sent;
    /// The leak of its PSK; 0 while it has none.
    std::uint32_t psk = 0;
};

/// Runs parties on real bytes, and remembers every result.
class Catalogue {
public:
    explicit Catalogue(std::shared_ptr<const Household> household);

    [[nodiscard]] const Settings& settings() const { return household_->settings(); }
    [[nodiscard]] const std::shared_ptr<const Household>& household() const { return household_; }
    /// Of every session that there can be.
    [[nodiscard]] const std::map<KeyMask, HeldKey>& ephemeralKeys() const { return ephemeralKeys_; }
    [[nodiscard]] const Bytes& text(TextId id) const { return *texts_[id]; }
    TextId intern(const Bytes& message);
    [[nodiscard]] const Node& operator[](NodeId id) const { return nodes_[id]; }

    /// An Initiator that has sent message_1.
    NodeId initiator(Device device, Device intended, std::size_t ordinal);
    /// A Responder before message_1. `ownKeys` are its device's ephemeral keys as Initiator.
    NodeId responder(Device device, std::size_t ordinal, KeyMask ownKeys);

    /// Empty when the party rejects the message.
    std::optional<NodeId> deliver(NodeId to, TextId message);
    const Adversary& adversaryWith(KeyMask revealed);
    /// What an adversary with these keys can do about one session, seen alone. `ephemeral` is one
    /// revealed key to use, or 0. Empty when nothing can be computed.
    std::optional<TextId> forge(NodeId to, Device as, KeyMask ephemeral, KeyMask revealed);
    Exposure exposure(NodeId node, KeyMask revealed);

private:
    NodeId add(Node node, const Reaction& reaction);

    std::shared_ptr<const Household> household_;
    std::map<KeyMask, HeldKey> ephemeralKeys_;
    std::deque<Node> nodes_;
    std::map<Bytes, TextId> textIds_;
    std::vector<const Bytes*> texts_;
    std::map<KeyMask, Adversary> adversaries_;
    std::unordered_map<std::uint64_t, NodeId> fresh_;
    std::unordered_map<std::uint64_t, std::optional<NodeId>> deliveries_;
};

} // namespace edhoc::search
