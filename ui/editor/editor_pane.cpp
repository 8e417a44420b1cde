#include "ui/editor/editor_pane.h"

#include "engine/lab/search/reflection.h"
#include "engine/protocol/definition/content.h"
#include "ui/controls/html.h"
#include "ui/controls/widgets.h"
#include "ui/editor/editor_pages.h"
#include "ui/editor/formula_edit.h"
#include "ui/window/file_commands.h"

#include <QButtonGroup>
#include <QSplitter>
#include <QTextBrowser>
#include <QToolButton>

namespace edhoc::ui {
namespace {

QToolButton* textButton(const char* name, const QString& text, const QString& hint) {
    QToolButton* button = tabButton(name, text);
    button->setCheckable(false);
    button->setToolTip(tooltip(hint));
    return button;
}

/// A device that answers itself distracts from the flaw, so another method is better than that.
Scenario plainestAttack(const AttackWatch::Shift& loss, Method preferred) {
    std::map<std::tuple<bool, bool, Method>, Scenario> ranked;
    for (const auto& [method, found] : loss.attacks) {
        const Scenario attack = withoutNeedlessReflection(found, loss.property);
        const bool reflects =
            runScenario(attack).verdict(Property::NoReflection)->outcome != Outcome::Holds;
        ranked.emplace(std::tuple(reflects, method != preferred, method), attack);
    }
    return ranked.begin()->second;
}

} // namespace

EditorPane::EditorPane(Document& document, Proposal& proposal, FileCommands& files,
                       const Actions& actions)
    : document_(document), proposal_(proposal), files_(files), text_(new FormulaEdit(proposal)),
      title_(heading("")), status_(plainLabel()), page_(html::makePage("effect")),
      changesTab_(tabButton("changesTab", "")) {
    setObjectName("editor");
    setFocusProxy(text_);
    auto* sides = new QSplitter;
    sides->setChildrenCollapsible(false);
    sides->addWidget(makeTextSide());
    sides->addWidget(makeEffectSide(actions));
    sides->setSizes({5550, 4450});
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(sides);

    // The document and the proposal both tell of one edit.
    refreshing_.setSingleShot(true);
    connect(&refreshing_, &QTimer::timeout, this, &EditorPane::refresh);
    connect(&document, &Document::scenarioChanged, this, &EditorPane::refreshSoon);
    connect(&proposal, &Proposal::changed, this, &EditorPane::refresh);
    connect(&watch_, &AttackWatch::finished, this, &EditorPane::writePage);
    connect(text_, &QPlainTextEdit::cursorPositionChanged, this, &EditorPane::writeStatus);
    connect(text_, &FormulaEdit::saveWanted, this, [this] { files_.saveProtocol(); });
    connect(page_, &QTextBrowser::anchorClicked, this, &EditorPane::follow);
    connect(status_, &QLabel::linkActivated, this, [this](const QString& link) { follow(link); });
    onThemeChange(this, [this] { refreshSoon(); });
}

QWidget* EditorPane::makeTextSide() {
    title_->setObjectName("editorTitle");
    title_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    status_->setObjectName("editorStatus");
    status_->setTextFormat(Qt::RichText);
    status_->setTextInteractionFlags(Qt::LinksAccessibleByMouse | Qt::LinksAccessibleByKeyboard);
    status_->setWordWrap(true);
    status_->setAlignment(Qt::AlignTop);
    status_->setBackgroundRole(QPalette::Window);
    status_->setAutoFillBackground(true);
    status_->setContentsMargins(10, 4, 8, 5);
    status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    followScale(status_, [this] { status_->setMaximumHeight(scaled(72)); });
    QToolButton* open =
        textButton("openProtocol", tr("Open…"), tr("Open a definition, NAME.edhoc"));
    QToolButton* save =
        textButton("saveProtocol", tr("Save"), tr("Save the text as NAME.edhoc (Ctrl+S)"));
    connect(open, &QToolButton::clicked, this, [this] {
        if (const QString path = files_.choose(tr("Definitions (*.edhoc);;All files (*)")).value(0);
            !path.isEmpty())
            files_.openProtocol(path);
    });
    connect(save, &QToolButton::clicked, this, [this] { files_.saveProtocol(); });
    return pane(title_, stacked(QBoxLayout::TopToBottom, {text_, status_}, text_),
                smallControls({open, save}));
}

QWidget* EditorPane::makeEffectSide(const Actions& actions) {
    page_->setAccessibleName(tr("What the text changes"));
    page_->setTextInteractionFlags(Qt::TextBrowserInteraction);
    page_->document()->setDocumentMargin(4);
    QToolButton* effectTab = tabButton("effectTab", tr("Effect"));
    auto* tabs = new QButtonGroup(this);
    tabs->addButton(effectTab);
    tabs->addButton(changesTab_);
    effectTab->setChecked(true);
    connect(tabs, &QButtonGroup::buttonClicked, this, &EditorPane::writePage);
    compare_ = textButton("compareWithBase", tr("Compare…"),
                          tr("Show this run beside the same one in the base"));
    connect(compare_, &QToolButton::clicked, actions.compare, &QAction::trigger);
    QToolButton* close = closeButton("closeEditor", tr("Close the editor; the text stays"));
    connect(close, &QToolButton::clicked, actions.editProtocol, &QAction::trigger);
    QWidget* body = stacked(QBoxLayout::TopToBottom, {page_}, page_);
    body->setContentsMargins(6, 0, 4, 0);
    auto* space = new QWidget;
    QWidget* title =
        stacked(QBoxLayout::LeftToRight, smallControls({effectTab, changesTab_}) << space, space);
    return pane(title, body, smallControls({compare_, close}));
}

void EditorPane::editFormula(Value value) {
    const Definition& shown = document_.settings().protocol();
    if (!proposal_.isRunning() && !proposal_.isBlank()) {
        // A text that extends what is shown goes on; any other has to make room.
        if (proposal_.definition() && proposal_.definition()->baseName() != shown.name()) {
            if (!files_.mayDiscardText())
                return;
            proposal_.startFrom(*baseOf(shown));
        } else {
            proposal_.run();
        }
    }
    if (const std::optional<int> position = proposal_.bringIn(value))
        moveCursorTo(*position);
    else
        status_->setText((definition::isInput(value)
                              ? tr("%1 has no formula: a party brings it to the session. Other "
                                   "formulas can use it.")
                              : tr("%1 has no line of its own. Edit the value that it goes into."))
                             .arg(document_.lens().name(value)));
    text_->setFocus();
}

void EditorPane::moveCursorTo(int position) {
    QTextCursor cursor = text_->textCursor();
    cursor.setPosition(position);
    text_->setTextCursor(cursor);
    text_->setFocus();
}

void EditorPane::showEvent(QShowEvent* /*event*/) {
    refresh();
}

void EditorPane::hideEvent(QHideEvent* event) {
    if (!event->spontaneous())
        watch_.rest();
}

void EditorPane::refreshSoon() {
    refreshing_.start(0);
}

void EditorPane::refresh() {
    refreshing_.stop();
    if (!isVisible())
        return;
    const Definition& shown = document_.settings().protocol();
    const std::shared_ptr<const Definition>& own = proposal_.definition();
    if (proposal_.isBlank() && shown.isBundled() && (!own || own->baseName() != shown.name())) {
        proposal_.startFrom(shown);
        text_->moveCursor(QTextCursor::End);
        return;
    }
    changes_ = own ? changesOf(*own) : std::vector<LineChange>();
    if (proposal_.isRunning())
        watch_.watch(document_.settings());
    else
        watch_.rest();
    title_->setText(qs(printable(proposal_.fileName())) +
                    (proposal_.isUnsaved() ? tr(" · not saved") : ""));
    changesTab_->setText(changes_.empty() ? tr("Changes")
                                          : tr("Changes (%1)").arg(changes_.size()));
    compare_->setEnabled(proposal_.isRunning());
    text_->showState(changes_);
    writeStatus();
    writePage();
}

void EditorPane::writeStatus() {
    const std::optional<Proposal::Problem>& problem = proposal_.problem();
    const std::size_t line = text_->currentLine();
    const auto change = std::ranges::find_if(changes_, [line](const LineChange& each) {
        return each.firstLine <= line && line <= each.lastLine && !each.before.isEmpty();
    });
    QString text =
        html::quiet(tr("Each line replaces or adds a value. Ctrl+Space lists the names."));
    if (problem) {
        const QString place = problem->place ? tr("Line %1: ").arg(problem->place->line) : "";
        text =
            html::tinted("<b>" + place + "</b>" + problem->cause.toHtmlEscaped(), theme().danger) +
            " " + html::quiet(tr("– the last good run stays"));
    } else if (change != changes_.end()) {
        text = changeText(*change);
    }
    QPalette colours = status_->palette();
    colours.setColor(QPalette::Window, problem ? theme().dangerSoft : theme().panel);
    status_->setPalette(colours);
    status_->setText(text);
    text_->setAccessibleDescription(problem ? problem->cause : QString());
}

QString EditorPane::effectPage() {
    using namespace html;
    const std::shared_ptr<const Definition>& own = proposal_.definition();
    const QString shown = escaped(document_.settings().protocol().title());
    if (proposal_.isBlank())
        return paragraph(quiet(tr("Change a formula, and see here what becomes of the messages, "
                                  "the keys and the attacks on %1.")
                                   .arg(shown)));
    if (!proposal_.isRunning())
        return paragraph(proposal_.problem()
                             ? quiet(tr("The window shows %1 until the text is valid.").arg(shown))
                             : tr("The window shows %1, and not this text.").arg(shown) + " " +
                                   link("run:", tr("Run the text")));
    const std::shared_ptr<const Definition> base = baseOf(*own);
    QString text = attacksText(watch_.result(), *base);
    for (const std::string& note : own->notes())
        text += "<p style='margin:0 0 4px 7px'>" + tinted(escaped(note), theme().warning) + "</p>";
    try {
        return text + effectText(document_.lens(), document_.traceAfter([&](Settings& settings) {
                   settings.use(base);
               }));
    } catch (const InputError& error) {
        return text + paragraph(tr("This run cannot be made in %1: %2")
                                    .arg(escaped(base->title()), escaped(error.what())));
    }
}

void EditorPane::writePage() {
    const std::shared_ptr<const Definition>& own = proposal_.definition();
    const QString text =
        changesTab_->isChecked() && own ? changesPage(changes_, *baseOf(*own)) : effectPage();
    if (text != shownHtml_)
        page_->setHtml(shownHtml_ = text);
}

void EditorPane::follow(const QUrl& link) {
    const std::size_t number = link.path().toUInt();
    if (link.scheme() == "run")
        proposal_.run();
    else if (link.scheme() == "line")
        moveCursorTo(positionIn(proposal_.text(), number, 1));
    else if (link.scheme() == "value")
        document_.select({static_cast<Value>(number)});
    else if (watch_.result() && number < watch_.result()->lost.size())
        showAttack(AttackWatch::Shift(watch_.result()->lost[number]));
}

void EditorPane::showAttack(const AttackWatch::Shift& loss) {
    if (files_.open(plainestAttack(loss, document_.settings().method)))
        document_.select({.property = loss.property});
}

} // namespace edhoc::ui
