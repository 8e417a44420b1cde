#include "tests/support/parties.h"

#include "engine/crypto/key_memo.h"

namespace edhoc::test {
namespace {

std::shared_ptr<const PartyConfig> configFor(Role role, const Settings& settings,
                                             const Pair::Tweak& tweak) {
    static const auto keys = std::make_shared<KeyMemo>();
    PartyConfig config = Household(settings, keys).configure(role, deviceOf(role), 0);
    if (tweak)
        tweak(config);
    return std::make_shared<const PartyConfig>(std::move(config));
}

} // namespace

Pair::Pair(const Settings& settings, const Tweak& phone, const Tweak& lock)
    : initiator(configFor(Role::Initiator, settings, phone)),
      responder(configFor(Role::Responder, settings, lock)) {}

void Pair::exchange(const std::function<void(Outgoing&)>& alter) {
    for (std::optional<Outgoing> next = initiator.start().reply; next;) {
        if (alter)
            alter(*next);
        sent.push_back(*next);
        Party& receiver = sent.size() % 2 == 1 ? static_cast<Party&>(responder) : initiator;
        next = receiver.receive(next->bytes).reply;
    }
}

} // namespace edhoc::test
