#pragma once

#include "engine/lessons/lesson.h"

namespace edhoc::lessons {

/// In the order in which a page applies them.
enum class Directive {
    Scenario,
    Edit,
    Search,
    Capture,
    Step,
    SeenBy,
    Select,
    Show,
    Nodes,
    Later,
    Sizes,
    Claim,
    Ask,
    AskAt,
    AskShow,
    Choices,
    Try,
    Answer
};

constexpr auto namesOf(Directive /*tag*/) {
    using enum Directive;
    return std::to_array<Named<Directive>>({{Scenario, "scenario"},
                                            {Edit, "edit"},
                                            {Search, "search"},
                                            {Capture, "capture"},
                                            {Step, "step"},
                                            {SeenBy, "seen-by"},
                                            {Select, "select"},
                                            {Show, "show"},
                                            {Nodes, "nodes"},
                                            {Later, "later"},
                                            {Sizes, "sizes"},
                                            {Claim, "claim"},
                                            {Ask, "ask"},
                                            {AskAt, "ask-at"},
                                            {AskShow, "ask-show"},
                                            {Choices, "choices"},
                                            {Try, "try"},
                                            {Answer, "answer"}});
}

struct Line {
    std::size_t number = 0;
    std::string_view text;

    [[nodiscard]] std::string place() const { return cat("line ", number); }
};

struct Draft {
    Line heading;
    std::vector<Line> prose = {};
    /// Sorted, so that each finds done what it depends on.
    std::multimap<Directive, Line> directives = {};
};

struct Outline {
    Lesson lesson;
    std::vector<Draft> drafts;
};

/// Cuts a lesson into pages, and runs nothing. The lines point into `markdown`. Throws InputError.
Outline outlineOf(std::string_view markdown);

} // namespace edhoc::lessons
