// Two reductions keep the search small without losing a violation:
// - A rejected message leaves the adversary no better off than one that it never sent.
// - A reveal changes nothing that an honest party does, and a later one excuses no more than an
//   earlier one. So a reveal comes either right before a forgery that needs it, or at the end.

#include "engine/lab/search/exploration.h"

#include <bit>
#include <unordered_set>

namespace edhoc::search {
namespace {

struct World {
    std::array<NodeId, maxBound> nodes{};
    /// Of each completed session: which of its own and its peer's long-term keys had leaked.
    std::array<std::uint8_t, maxBound> revealedBefore{};
    std::uint32_t count = 0;
    KeyMask revealed = 0;
    /// Revealed since the last message arrived.
    KeyMask unused = 0;

    bool operator==(const World&) const = default;
};
static_assert(std::has_unique_object_representations_v<World>);

struct Visit {
    World world;
    std::uint32_t parent = 0;
    Action action;
};

/// The set of visited worlds holds indices into the queue, which has them anyway.
struct ByWorld {
    const std::deque<Visit>* visits;

    std::size_t operator()(std::uint32_t index) const {
        const auto bytes = std::bit_cast<std::array<char, sizeof(World)>>((*visits)[index].world);
        return std::hash<std::string_view>()({bytes.data(), bytes.size()});
    }
    bool operator()(std::uint32_t a, std::uint32_t b) const {
        return (*visits)[a].world == (*visits)[b].world;
    }
};

template <typename Number>
std::uint8_t small(Number number) {
    return static_cast<std::uint8_t>(number);
}

class Explorer {
public:
    Explorer(Catalogue& catalogue, const std::vector<Start>& starts, Bounds bounds)
        : catalogue_(catalogue), bounds_(bounds), initiators_(starts.size()) {
        for (const Start& start : starts) {
            world_.nodes.at(world_.count) =
                catalogue.initiator(start.device, start.intended, world_.count);
            ++world_.count;
        }
        enqueue(world_, {});
    }

    Exploration run(const std::stop_token& stop, std::atomic<std::size_t>& stateCounter) {
        for (; current_ < visits_.size() && !stop.stop_requested(); ++current_) {
            world_ = visits_[current_].world;
            judgeWorld();
            expand();
            stateCounter.fetch_add(1, std::memory_order_relaxed);
        }
        result_.states = current_;
        return std::move(result_);
    }

private:
    [[nodiscard]] const Node& node(std::size_t session) const {
        return catalogue_[world_.nodes.at(session)];
    }

    void enqueue(const World& world, Action action) {
        visits_.push_back({world, current_, action});
        if (!seen_.insert(static_cast<std::uint32_t>(visits_.size() - 1)).second)
            visits_.pop_back();
    }

    void judgeWorld() {
        std::array<Run, maxBound> runs;
        for (std::size_t i = 0; i < world_.count; ++i) {
            const Node& session = node(i);
            const bool completed = session.party->state() == State::Completed;
            runs.at(i) = {session.party.get(),
                          session.device,
                          session.intended,
                          session.peer,
                          DeviceSet(completed ? world_.revealedBefore.at(i) : world_.revealed),
                          catalogue_.exposure(world_.nodes.at(i), world_.revealed)};
        }
        std::erase_if(open_, [&](Property property) {
            if (judge(property, std::span(runs).first(world_.count), catalogue_.settings())
                    .outcome != Outcome::Violated)
                return false;
            std::vector<Action>& path = result_.violations[property];
            for (std::uint32_t at = current_; at != 0; at = visits_[at].parent)
                path.insert(path.begin(), visits_[at].action);
            return true;
        });
    }

    void expand() {
        for (std::size_t session = 0; session < world_.count; ++session)
            if (node(session).party->state() == State::Waiting)
                address(world_.nodes.at(session), {.session = small(session)});
        if (world_.count < bounds_.sessions)
            for (const Device host : devices_)
                if (world_.count > 0 || host == Device::Lock)
                    address(newResponder(host),
                            {.session = small(world_.count), .host = small(host)});

        for (const Device device : devices_)
            reveal(keyOf(device), {.kind = Action::Kind::RevealDevice, .detail = small(device)});
        for (std::size_t session = 0; session < world_.count; ++session)
            if (bounds_.earlyEphemerals || node(session).party->state() == State::Completed)
                reveal(node(session).ephemeral,
                       {.kind = Action::Kind::RevealEphemeral, .session = small(session)});
    }

    NodeId newResponder(Device host) {
        KeyMask ownKeys = 0;
        for (std::size_t session = 0; session < initiators_; ++session)
            if (node(session).device == host)
                ownKeys |= node(session).ephemeral;
        return catalogue_.responder(host, world_.count - initiators_, ownKeys);
    }

    void reveal(KeyMask key, Action action) {
        if ((world_.revealed & key) != 0)
            return;
        World next = world_;
        next.revealed |= key;
        next.unused |= key;
        enqueue(next, action);
    }

    /// Tries every message that exists, and every forgery, on one receiver.
    void address(NodeId receiver, Action action) {
        if (world_.unused == 0)
            for (std::size_t author = 0; author < world_.count; ++author)
                for (const auto& [kind, text] : node(author).sent)
                    deliver(receiver, text,
                            {Action::Kind::Deliver, action.session, action.host, small(author),
                             small(kind)});

        const MessageKind expected = catalogue_[receiver].party->expected().value();
        const bool hasEphemeral =
            expected == MessageKind::Message1 || expected == MessageKind::Message2;
        for (const Device as : devices_) {
            action = {Action::Kind::Forge, action.session, action.host, Action::none, small(as)};
            forge(receiver, as, 0, action);
            for (std::size_t source = 0; hasEphemeral && source < world_.count; ++source) {
                action.source = small(source);
                if ((world_.revealed & node(source).ephemeral) != 0)
                    forge(receiver, as, node(source).ephemeral, action);
            }
        }
    }

    void forge(NodeId receiver, Device as, KeyMask ephemeral, Action action) {
        const auto toJustify = static_cast<KeyMask>(world_.unused & ~ephemeral);
        if ((toJustify & ~(catalogue_[receiver].involved | keyOf(as))) != 0)
            return;
        const std::optional<TextId> text =
            catalogue_.forge(receiver, as, ephemeral, world_.revealed);
        if (!text)
            return;
        for (unsigned key = 1; key <= toJustify; key <<= 1U)
            if ((toJustify & key) != 0 &&
                catalogue_.forge(receiver, as, ephemeral,
                                 static_cast<KeyMask>(world_.revealed & ~key)) == text)
                return;
        deliver(receiver, *text, action);
    }

    void deliver(NodeId receiver, TextId text, Action action) {
        const std::optional<NodeId> after = catalogue_.deliver(receiver, text);
        if (!after)
            return;
        World next = world_;
        next.nodes.at(action.session) = *after;
        next.count = std::max<std::uint32_t>(next.count, action.session + 1U);
        next.unused = 0;
        if (const Node& session = catalogue_[*after]; session.party->state() == State::Completed)
            next.revealedBefore.at(action.session) =
                small(world_.revealed & (keyOf(session.device) | keyOf(session.peer.value())));
        enqueue(next, action);
    }

    Catalogue& catalogue_;
    Bounds bounds_;
    std::size_t initiators_;
    std::vector<Device> devices_ = allOf<Device>();
    std::vector<Property> open_ = searchedProperties();
    std::deque<Visit> visits_;
    std::unordered_set<std::uint32_t, ByWorld, ByWorld> seen_{0, ByWorld{&visits_},
                                                              ByWorld{&visits_}};
    std::uint32_t current_ = 0;
    World world_;
    Exploration result_;
};

} // namespace

Exploration explore(Catalogue& catalogue, const std::vector<Start>& starts, Bounds bounds,
                    const std::stop_token& stop, std::atomic<std::size_t>& stateCounter) {
    return Explorer(catalogue, starts, bounds).run(stop, stateCounter);
}

std::vector<std::vector<Start>> allStarts(std::size_t sessions) {
    std::vector<Start> calls;
    for (const Device device : allOf<Device>())
        for (const Device intended : allOf<Device>())
            if (device != intended)
                calls.push_back({device, intended});
    // Later calls come in a fixed order, since their order among themselves makes no difference.
    std::vector<std::vector<Start>> all{{calls.front()}};
    for (std::size_t i = 0; i < all.size(); ++i) {
        const std::vector<Start> shorter = all[i];
        for (auto call = std::ranges::find(calls, shorter.back());
             shorter.size() < sessions && call != calls.end(); ++call) {
            all.push_back(shorter);
            all.back().push_back(*call);
        }
    }
    all.insert(all.begin() + 1, std::vector<Start>());
    return all;
}

std::vector<Property> searchedProperties() {
    std::vector<Property> properties = allOf<Property>();
    std::erase(properties, Property::NoDowngrade);
    return properties;
}

} // namespace edhoc::search
