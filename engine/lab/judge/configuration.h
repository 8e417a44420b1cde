#pragma once

// What a row of the size chart stands for: settings, of which only those count that change a size.

#include "engine/lab/play/settings.h"

namespace edhoc {

inline constexpr std::size_t maxConfigurations = 16;

/// Reads words in any order, such as "sig-sig pq1 x5t message_4": a method's name, a suite, a
/// credential kind, a bundled protocol, message_4. The rest is as in Settings. Throws InputError.
Settings parseConfiguration(std::string_view words);

/// Several, with | between them.
std::vector<Settings> parseConfigurations(std::string_view text);

/// The protocol, method, suite, credential kind and message_4 alone.
Settings configurationOf(const Settings& settings);

} // namespace edhoc
