#pragma once

#include "engine/base/bytes.h"

#include <filesystem>
#include <functional>

namespace edhoc::fuzz {

/// One parser. It may refuse its input with an InputError; anything else is a fault.
struct Target {
    std::string_view name;
    void (*consume)(ByteView input);
    /// Valid inputs to start from, given the root of the repository.
    std::function<std::vector<Bytes>(const std::filesystem::path& root)> seeds;

    /// False when the input was refused.
    bool run(ByteView input) const;
};

const std::vector<Target>& allTargets();

} // namespace edhoc::fuzz
