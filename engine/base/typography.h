#pragma once

#include <string>
#include <string_view>

namespace edhoc {

/// Undoes what word processors, mail and PDF do to a text: curly quotes, dashes, ligatures, and
/// wide or invisible spaces. Words inside double quotes stay as they are, since they may be hashed.
std::string asTyped(std::string_view text);

} // namespace edhoc
