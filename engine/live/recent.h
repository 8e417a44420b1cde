#pragma once

#include <deque>
#include <map>

namespace edhoc::live {

/// A map that forgets its oldest keys, so that no peer can make it grow without bound.
template <typename Key, typename Item>
class Recent {
public:
    explicit Recent(std::size_t capacity) : capacity_(capacity) {}

    /// Null when absent.
    Item* find(const Key& key) {
        const auto found = items_.find(key);
        return found != items_.end() ? &found->second : nullptr;
    }

    Item& operator[](const Key& key) {
        if (Item* item = find(key))
            return *item;
        if (order_.size() == capacity_) {
            items_.erase(order_.front());
            order_.pop_front();
        }
        order_.push_back(key);
        return items_[key];
    }

private:
    std::size_t capacity_;
    std::map<Key, Item> items_;
    std::deque<Key> order_;
};

} // namespace edhoc::live
