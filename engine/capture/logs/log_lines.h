#pragma once

// The lines of a text, freed from what terminals, mail and editors add. Each keeps its number.

#include <string>
#include <string_view>
#include <vector>

namespace edhoc::capture {

inline constexpr std::size_t maxLogLines = 500'000;

struct TextLine {
    std::size_t number = 0;
    std::string text;
    /// In characters, as it stood in the file.
    std::size_t width = 0;
};

/// Without colour codes, typographic characters, quoting and line numbers. Throws InputError past
/// its limits.
std::vector<TextLine> linesOf(std::string_view text);

/// The widths at which a terminal may have broken the lines.
std::vector<std::size_t> wrapWidthsOf(const std::vector<TextLine>& lines);

/// Each line of this width is joined with the next, unless that starts something of its own.
std::vector<TextLine> unwrapped(const std::vector<TextLine>& lines, std::size_t width);

/// The lines with their time stamps and tags set apart, so that a value can run over several.
struct Page {
    struct Line {
        std::size_t number = 0;
        std::string lead;
        /// Where the rest of it is in `body`.
        std::size_t begin = 0, end = 0;
        std::size_t width = 0;
    };

    std::string body;
    std::vector<Line> lines;
};

Page pageOf(const std::vector<TextLine>& lines);

} // namespace edhoc::capture
