#pragma once

#include "engine/crypto/key_memo.h"
#include "engine/lab/play/network.h"

namespace edhoc {

/// The network after the scenario's moves, or after the first `limit` of them.
/// Where the settings resume, that is the network of the second handshake.
/// Throws InputError, naming the move if one is impossible.
Network playScenario(const Scenario& scenario, std::shared_ptr<KeyOperations> keys,
                     std::optional<std::size_t> limit = {});

/// Runs the scenario to its end. The same scenario always gives the same trace.
Trace runScenario(const Scenario& scenario,
                  std::shared_ptr<KeyOperations> keys = std::make_shared<KeyMemo>());

} // namespace edhoc
