#pragma once

#include "ui/share/run_exhibits.h"

namespace edhoc::ui {

/// A page that is drawn whole, or else a step of the run in one of its diagrams.
struct Slide {
    /// Of a page, only for a screen reader.
    QString caption;
    /// Of `slideSize`.
    std::function<Picture()> page = {};
    Step step = 0;
    Diagram diagram = Diagram::Sequence;
    /// Somebody is fooled in this step.
    bool alarming = false;
};

struct Talk {
    std::vector<Slide> slides;
    /// For the steps: the run, and the line above them.
    Lens lens = {};
    QString title = {};
};

/// It opens on the attack, the parties and the assumptions, and ends on the whole sequence with
/// the story's moral.
Talk talkOf(Lens lens, const Story& story);
Talk talkOf(const std::vector<Exhibit>& exhibits);

} // namespace edhoc::ui
