#pragma once

// Bytes that stand in a line without brackets around them: hex in one piece, in groups or in the
// rows of a dump, decimal numbers, and base64.

#include "engine/capture/logs/log_numbers.h"

namespace edhoc::capture {

struct Row {
    /// Where its numbers are in the line.
    std::size_t begin = 0, end = 0;
    std::vector<Number> numbers = {};
    /// The first column of a dump.
    std::string_view offset = {};
    /// The rest of the line only shows the same bytes as characters.
    bool hasAsciiColumn = false;

    /// How many bytes it has, if it is hex or has a number for each byte.
    [[nodiscard]] std::size_t size() const;
    /// Whether it is too long to be a date, an address or a count.
    [[nodiscard]] bool isLong() const;
};

/// The first long row from `from` on, or else a short one that ends the line. `offsetWidth` is that
/// of the row above.
std::optional<Row> nextRow(std::string_view line, std::size_t from, std::size_t offsetWidth);

/// Whether `offset` is where the row after `above` starts, in hex, octal or decimal.
bool offsetFollows(const Row& above, std::string_view offset);

/// A long word that is not hex.
struct OddWord {
    std::size_t begin = 0, end = 0;
    /// What it is in base64.
    std::optional<Bytes> bytes = {};
    /// If it is nearly hex: what spoils it.
    std::string problem = {};
};

/// The first such word in the text that is base64 or nearly hex.
std::optional<OddWord> firstOddWord(std::string_view text);

} // namespace edhoc::capture
