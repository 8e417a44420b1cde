#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>

namespace edhoc::live {

/// Which items go first when room is short.
enum class Rank { Expendable, Valued };

/// A map that forgets its oldest keys, so that no peer can make it grow without bound.
template <typename Key, typename Item>
class Recent {
public:
    using Clock = std::chrono::steady_clock;

    explicit Recent(std::size_t capacity) : Recent(capacity, Clock::duration::max()) {}
    /// `capacity` bounds the sum of the weights.
    Recent(std::size_t capacity, Clock::duration lifetime)
        : capacity_(capacity), lifetime_(lifetime) {}

    /// Null when absent.
    Item* find(const Key& key) {
        forgetExpired();
        const auto found = slots_.find(key);
        return found != slots_.end() ? &found->second.item : nullptr;
    }

    /// A new item weighs 1.
    Item& operator[](const Key& key) {
        Item* item = find(key);
        return item != nullptr ? *item : put(key, {}, 1, Rank::Valued);
    }

    /// Replaces the key's item, and starts its lifetime anew.
    Item& put(const Key& key, Item item, std::size_t weight, Rank rank) {
        take(key);
        while (!queue_.empty() && weight_ + weight > capacity_)
            erase(queue_.begin());
        const Turn turn(rank, turns_++);
        queue_.emplace(turn, key);
        weight_ += weight;
        return slots_.emplace(key, Slot{std::move(item), weight, turn, Clock::now()})
            .first->second.item;
    }

    std::optional<Item> take(const Key& key) {
        if (find(key) == nullptr)
            return std::nullopt;
        Slot& slot = slots_.at(key);
        std::optional<Item> item = std::move(slot.item);
        erase(queue_.find(slot.turn));
        return item;
    }

private:
    using Turn = std::pair<Rank, std::uint64_t>;
    using Queue = std::map<Turn, Key>;

    struct Slot {
        Item item;
        std::size_t weight;
        Turn turn;
        Clock::time_point since;
    };

    typename Queue::iterator erase(typename Queue::iterator place) {
        weight_ -= slots_.extract(place->second).mapped().weight;
        return queue_.erase(place);
    }

    void forgetExpired() {
        const Clock::time_point now = Clock::now();
        for (const Rank rank : {Rank::Expendable, Rank::Valued})
            for (auto oldest = queue_.lower_bound({rank, 0});
                 oldest != queue_.end() && now - slots_.at(oldest->second).since >= lifetime_;)
                oldest = erase(oldest);
    }

    std::size_t capacity_;
    Clock::duration lifetime_;
    std::size_t weight_ = 0;
    std::uint64_t turns_ = 0;
    std::map<Key, Slot> slots_;
    /// In the order of forgetting.
    Queue queue_;
};

} // namespace edhoc::live
