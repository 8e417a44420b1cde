#pragma once

#include "engine/lab/play/household.h"
#include "engine/protocol/initiator.h"
#include "engine/protocol/responder.h"

namespace edhoc::test {

/// Phone and Lock with no network between them.
struct Pair {
    using Tweak = std::function<void(PartyConfig&)>;

    explicit Pair(const Settings& settings, const Tweak& phone = {}, const Tweak& lock = {});

    /// Starts, and passes messages on until a party sends none. `alter` may change each on its way.
    void exchange(const std::function<void(Outgoing&)>& alter = {});

    Initiator initiator;
    Responder responder;
    std::vector<Outgoing> sent;
};

} // namespace edhoc::test
