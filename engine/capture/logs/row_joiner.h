#pragma once

#include "engine/capture/logs/log_rows.h"
#include "engine/capture/logs/log_runs.h"

namespace edhoc::capture {

/// A row, with what stands around it in its line.
struct PlacedRow {
    Row row;
    std::string_view lead, before, after;
    /// Of the whole line.
    std::size_t width = 0;
};

/// Puts the readings that make sense in place of the others, and holds them against the length
/// that the text states.
void settle(Run& run, std::optional<std::size_t> stated);

/// Gathers the rows of one value. Offsets and stated lengths decide where it ends; without them,
/// the widths of the rows and whether the bytes so far are whole.
class RowJoiner {
public:
    RowJoiner(Run run, std::optional<std::size_t> stated, PlacedRow first);

    /// False if the row is not a part of the value.
    bool take(const PlacedRow& next);
    /// Whether the value may go on after one more line without bytes.
    bool passesOver();
    [[nodiscard]] std::size_t offsetWidth() const { return last_.row.offset.size(); }
    Run finish() &&;

private:
    [[nodiscard]] bool isBare(const PlacedRow& next) const;
    [[nodiscard]] bool hasRoomFor(const PlacedRow& next) const;
    bool needs(const PlacedRow& next);
    [[nodiscard]] std::vector<Bytes> readings() const;

    Run run_;
    std::optional<std::size_t> stated_;
    std::vector<Number> numbers_;
    PlacedRow last_;
    /// The most bytes and characters in a row so far.
    std::size_t fullSize_ = 0, fullWidth_ = 0;
    std::size_t size_ = 0, linesPassed_ = 0, trials_ = 0;
    bool ended_ = false;
};

} // namespace edhoc::capture
