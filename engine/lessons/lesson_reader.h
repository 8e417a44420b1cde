#pragma once

#include "engine/lessons/outline.h"

namespace edhoc {
class KeyOperations;
}

namespace edhoc::lessons {

/// Runs a lesson's pages only as they are asked for, since one that searches takes a moment.
class LessonReader {
public:
    /// Runs nothing. Throws an InputError that names the line.
    explicit LessonReader(std::string_view markdown);
    LessonReader(const LessonReader&) = delete;
    LessonReader& operator=(const LessonReader&) = delete;

    [[nodiscard]] const std::string& title() const { return outline_.lesson.title; }
    [[nodiscard]] std::size_t pageCount() const { return outline_.drafts.size(); }

    // These throw an InputError that names the line.
    /// Runs it and those before it, once. The reference lasts as long as the reader.
    const Page& page(std::size_t index);
    const Lesson& whole();

private:
    /// The outline points into it.
    std::string text_;
    Outline outline_;
    std::shared_ptr<KeyOperations> keys_;
    /// As the last `scenario:` gave it, before any edit or search.
    Scenario given_;
};

} // namespace edhoc::lessons
