#pragma once

#include "engine/lab/play/settings.h"

namespace edhoc::test {

/// RFC 9528 with these lines changed.
std::shared_ptr<const Definition> edited(const std::string& lines);

/// Suite 0, which is the fastest.
Settings settingsWith(const std::string& lines, Method method = Method::StatStat);

/// Lines that change the key schedule and the layouts. They always work, but may well be weak.
std::string randomEdit(unsigned seed);

/// `usual`, unless the environment's SEEDS says otherwise.
unsigned seedCount(unsigned usual);

} // namespace edhoc::test
