#pragma once

// The keys that a model hands to the adversary, and when.

#include "engine/lab/play/settings.h"

namespace edhoc::prover {

/// The name of the role's process.
std::string wordFor(Role role);
/// The constant for the kind of the role's long-term key, in methods 0 to 3.
std::string keyUseOf(Method method, Role role);

/// The processes that hand the adversary a key.
std::string leakProcesses(const Settings& settings, const Allowance& mayReveal);

/// The calls of those for the private keys that may leak once a session between these two devices
/// has completed.
std::vector<std::string> lateLeaks(Method method, const Allowance& mayReveal,
                                   const std::string& initiator, const std::string& responder);

/// Any number of sessions and leaks.
std::string mainProcess(Method method, const Allowance& mayReveal);

} // namespace edhoc::prover
