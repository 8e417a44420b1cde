#pragma once

// Where definitions come from: the program itself, and files.

#include <string>
#include <string_view>

namespace edhoc::definition {

/// Says that no bundled definition has the name, and which there are.
std::string notBundled(std::string_view name);

} // namespace edhoc::definition
