#include "engine/live/resumption_keys.h"

#include "engine/protocol/resumption.h"

namespace edhoc::live {
namespace {

Bytes pskUsedBy(const Party& party) {
    const Known* psk = party.knowledge()->find(Value::PSK);
    return psk != nullptr ? psk->bytes : Bytes();
}

} // namespace

std::optional<Psk> resumptionKeyOf(const Party& party) {
    std::optional<Psk> psk = resumptionPskOf(*party.knowledge());
    if (psk)
        psk->peer = party.peer().value_or("the peer");
    return psk;
}

std::vector<Psk> ResumptionKeys::all() const {
    std::vector<Psk> psks(entries_.size());
    std::ranges::transform(entries_, psks.begin(), &Entry::psk);
    return psks;
}

void ResumptionKeys::drop(const Bytes& key) {
    std::erase_if(entries_, [&](const Entry& entry) { return entry.psk.key == key; });
}

void ResumptionKeys::afterMessage3(const Party& responder) {
    const Bytes used = pskUsedBy(responder);
    const auto entry = std::ranges::find(
        entries_, used, [](const Entry& one) -> const Bytes& { return one.psk.key; });
    if (entry != entries_.end())
        drop(std::exchange(entry->predecessor, {}));
    if (std::optional<Psk> next = resumptionKeyOf(responder))
        entries_.push_back({std::move(*next), used});
    if (entries_.size() > capacity_)
        entries_.pop_front();
}

void ResumptionKeys::afterFifthMessage(const Party& responder) {
    drop(pskUsedBy(responder));
}

} // namespace edhoc::live
