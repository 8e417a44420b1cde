#pragma once

#include "engine/analysis/analysis.h"
#include "engine/lab/play/moves.h"

namespace edhoc::lessons {

/// A part of the window. Arrows is the message sequence without what the parties do in between.
enum class Pane {
    Arrows,
    Sequence,
    Schedule,
    Bytes,
    Inspector,
    Values,
    Headline,
    Controls,
    Editor,
    Sizes
};

constexpr auto namesOf(Pane /*tag*/) {
    using enum Pane;
    return std::to_array<Named<Pane>>({{Arrows, "arrows"},
                                       {Sequence, "sequence"},
                                       {Schedule, "schedule"},
                                       {Bytes, "bytes"},
                                       {Inspector, "inspector"},
                                       {Values, "values"},
                                       {Headline, "headline"},
                                       {Controls, "controls"}});
}

constexpr auto laterNamesOf(Pane /*tag*/) {
    return std::to_array<Named<Pane>>({{Pane::Editor, "editor"}, {Pane::Sizes, "sizes"}});
}

/// What the views show during one step of a lesson.
struct Stage {
    Scenario scenario;
    /// Shows the run as a capture, with these of its values as the keys.
    std::optional<std::vector<Value>> capture;
    /// The last if empty.
    std::optional<Step> step;
    /// Empty for everyone.
    std::optional<Holder> seenBy;
    std::optional<Value> value;
    std::optional<Property> property;
    std::optional<MessageId> message;
    /// The whole window if there are none.
    std::vector<Pane> panes = {};
    /// Of the key schedule; all if there are none.
    std::vector<Value> nodes = {};
    /// What the time after the handshake is called, such as "a year later".
    std::string later = {};
    /// Of a page that searches: whether there is an attack. If so, it is the scenario.
    std::optional<bool> found = {};
    /// What the size chart compares; if there are none, what it did before.
    std::vector<Settings> sizes = {};
};

/// One of several runs, of each of which a question is asked.
struct Trial {
    std::string label;
    Scenario scenario;
    bool isYes = false;
};

struct Question {
    std::string text;
    std::vector<std::string> choices;
    /// As the engine computed it; one of the choices.
    std::string answer;
    /// What is shown until it is answered; if empty, what the page before showed.
    std::optional<Stage> stage = {};
    /// If there are any, they are the choices, and the answer lists those that give yes.
    std::vector<Trial> trials = {};
};

struct Page {
    /// Markdown, with its facts filled in.
    std::string title, text;
    Stage stage;
    /// Until it is answered, the text and the stage are held back.
    std::optional<Question> question;
    std::size_t claims = 0;
};

struct Lesson {
    std::string title, summary;
    std::vector<Page> pages;
};

inline constexpr std::size_t maxPages = 100;
inline constexpr std::size_t maxChoices = 6;
inline constexpr std::size_t maxSearches = 10;

/// Runs every page, fills in its facts and checks its claims; docs/teaching.md has the format.
/// Throws an InputError that names the line.
Lesson readLesson(std::string_view markdown);
/// The title and the summary alone, without running anything.
Lesson skimLesson(std::string_view markdown);

/// The run as a capture with the stage's keys.
capture::Source captureOf(const Stage& stage, const Trace& run);

} // namespace edhoc::lessons
