#pragma once

#include <string>
#include <vector>

namespace edhoc::report {

inline constexpr std::size_t lineWidth = 100;

/// Lines of at most `width`, broken at spaces where there are any.
std::vector<std::string> brokenInto(std::string_view text, std::size_t width);

/// `text` after `lead`, broken at spaces to fit a line, with later lines indented to match.
std::string wrapped(const std::string& lead, std::string_view text);

/// Rows with their columns aligned.
std::string columns(const std::vector<std::vector<std::string>>& rows, std::size_t indent = 2);

} // namespace edhoc::report
