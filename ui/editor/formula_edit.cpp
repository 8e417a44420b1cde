#include "ui/editor/formula_edit.h"

#include "engine/protocol/definition/builtins.h"
#include "engine/protocol/definition/content.h"
#include "ui/editor/colouring.h"
#include "ui/strings.h"
#include "ui/theme/theme.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QPainter>
#include <QRegularExpression>
#include <QScrollBar>
#include <QStringListModel>
#include <QStyledItemDelegate>
#include <QTextBlock>
#include <QToolTip>

namespace edhoc::ui {
namespace {

constexpr qsizetype lettersBeforeOffer = 2;

/// What may follow the text of a line.
QStringList namesAfter(const QString& before, const Definition& protocol) {
    QStringList names;
    const auto add = [&](const std::vector<std::string>& more) {
        for (const std::string& name : more)
            names << qs(name);
    };
    if (before.trimmed() == "extends") {
        add(Definition::bundledNames());
        return names;
    }
    add(definition::valueNames(protocol.content()));
    add(definition::functionNames(protocol.content()));
    names += before.trimmed().isEmpty() ? directiveWords() : formulaWords();
    names.removeDuplicates();
    names.sort(Qt::CaseInsensitive);
    return names;
}

} // namespace

FormulaEdit::FormulaEdit(Proposal& proposal)
    : proposal_(proposal), margin_(new QWidget(this)), names_(new QStringListModel(this)),
      completer_(new QCompleter(names_, this)) {
    setObjectName("protocolText");
    setAccessibleName(tr("Definition of the protocol"));
    setDocument(&proposal.textDocument());
    setFrameShape(QFrame::NoFrame);
    setTabChangesFocus(true);
    new Colouring(*document(), this);
    completer_->setWidget(this);
    completer_->setCaseSensitivity(Qt::CaseInsensitive);
    completer_->popup()->setObjectName("completions");
    completer_->popup()->setItemDelegate(new QStyledItemDelegate(completer_));
    connect(completer_, qOverload<const QString&>(&QCompleter::activated), this,
            &FormulaEdit::complete);

    margin_->installEventFilter(this);
    connect(this, &QPlainTextEdit::updateRequest, margin_, qOverload<>(&QWidget::update));
    connect(this, &QPlainTextEdit::blockCountChanged, this, &FormulaEdit::fitMargin);
    connect(this, &QPlainTextEdit::cursorPositionChanged, this, &FormulaEdit::markText);
    followScale(this, [this] {
        QFont mono = fontOf(TextStyle::Mono);
        mono.setPixelSize(scaled(12));
        setFont(mono);
        document()->setDefaultFont(mono);
        completer_->popup()->setFont(mono);
        fitMargin();
        markText();
    });
}

void FormulaEdit::showState(const std::vector<LineChange>& changes) {
    changes_ = changes;
    markText();
    margin_->update();
}

std::size_t FormulaEdit::currentLine() const {
    return static_cast<std::size_t>(textCursor().blockNumber()) + 1;
}

QTextCursor FormulaEdit::faultyText() const {
    if (!proposal_.problem() || !proposal_.problem()->place)
        return {};
    const DefinitionError::Place& place = *proposal_.problem()->place;
    const QString text = proposal_.text();
    int from = positionIn(text, place.line, place.column);
    const int to = positionIn(text, place.line, place.column + place.length);
    // What is missing at the end of a line has no character to stand under.
    while (from > 0 && text.mid(from, to - from).trimmed().isEmpty())
        --from;
    QTextCursor cursor(document());
    cursor.setPosition(from);
    cursor.setPosition(to, QTextCursor::KeepAnchor);
    return cursor;
}

void FormulaEdit::markText() {
    QTextEdit::ExtraSelection line{textCursor(), {}};
    line.cursor.clearSelection();
    line.format.setBackground(theme().panel);
    line.format.setProperty(QTextFormat::FullWidthSelection, true);
    QList<QTextEdit::ExtraSelection> marks{line};
    if (QTextEdit::ExtraSelection fault{faultyText(), {}}; !fault.cursor.isNull()) {
        fault.format.setBackground(theme().dangerSoft);
        fault.format.setForeground(theme().danger);
        fault.format.setUnderlineColor(theme().danger);
        fault.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
        marks << fault;
    }
    setExtraSelections(marks);
}

void FormulaEdit::fitMargin() {
    const int width =
        fontMetrics().horizontalAdvance(QString::number(std::max(blockCount(), 10))) + scaled(17);
    setViewportMargins(width, 0, 0, 0);
    margin_->setGeometry(0, 0, width, height());
}

void FormulaEdit::paintMargin() {
    QPainter painter(margin_);
    painter.fillRect(margin_->rect(), theme().canvas);
    const std::optional<Proposal::Problem>& problem = proposal_.problem();
    for (QTextBlock block = firstVisibleBlock(); block.isValid(); block = block.next()) {
        const QRectF box = blockBoundingGeometry(block).translated(contentOffset());
        if (box.top() > height())
            break;
        const auto line = static_cast<std::size_t>(block.blockNumber()) + 1;
        const bool faulty = problem && problem->place && problem->place->line == line;
        const bool changed =
            !problem && std::ranges::any_of(changes_, [line](const LineChange& change) {
                return change.firstLine <= line && line <= change.lastLine;
            });
        painter.setPen(faulty ? theme().danger : changed ? theme().accent : theme().faint);
        painter.drawText(QRectF(0, box.top(), margin_->width() - scaled(8), fontMetrics().height()),
                         Qt::AlignRight | Qt::AlignVCenter, QString::number(line));
        if (faulty || changed)
            painter.fillRect(QRectF(margin_->width() - scaled(3), box.top(), scaled(3),
                                    block.layout()->boundingRect().height()),
                             painter.pen().color());
    }
}

QString FormulaEdit::nameBegun() const {
    const QString line = textCursor().block().text();
    const int end = textCursor().positionInBlock();
    int start = end;
    while (start > 0 &&
           (line[start - 1].isLetterOrNumber() || line[start - 1] == '_' || line[start - 1] == '-'))
        --start;
    return line.mid(start, end - start);
}

void FormulaEdit::offerNames(bool asked) {
    const QString begun = nameBegun();
    const QString before =
        textCursor().block().text().left(textCursor().positionInBlock() - begun.size());
    const bool inProse =
        before.contains('#') || before.count('"') % 2 == 1 || before.count('\'') % 2 == 1;
    const QStringList names =
        namesAfter(before, proposal_.definition() ? *proposal_.definition()
                                                  : Definition::of(Revision::Rfc9528));
    names_->setStringList(names);
    completer_->setCompletionPrefix(begun);
    // After a whole name, Enter has to mean a new line.
    const bool unwanted = inProse || begun.size() < lettersBeforeOffer || names.contains(begun);
    QAbstractItemView* popup = completer_->popup();
    if (completer_->completionCount() == 0 || (unwanted && !asked)) {
        popup->hide();
        return;
    }
    QRect under =
        cursorRect().translated(margin_->width() - fontMetrics().horizontalAdvance(begun) - 3, 2);
    under.setWidth(popup->sizeHintForColumn(0) + popup->verticalScrollBar()->sizeHint().width() +
                   8);
    completer_->complete(under);
    popup->setCurrentIndex(completer_->completionModel()->index(0, 0));
}

void FormulaEdit::complete(const QString& name) {
    QTextCursor cursor = textCursor();
    cursor.movePosition(QTextCursor::Left, QTextCursor::KeepAnchor,
                        static_cast<int>(nameBegun().size()));
    cursor.insertText(name);
    setTextCursor(cursor);
}

bool FormulaEdit::event(QEvent* event) {
    // The window has its own use for these keys.
    const auto* key =
        event->type() == QEvent::ShortcutOverride ? dynamic_cast<QKeyEvent*>(event) : nullptr;
    if (key != nullptr && (key->matches(QKeySequence::Save) ||
                           (key->key() == Qt::Key_Escape && completer_->popup()->isVisible()))) {
        event->accept();
        return true;
    }
    return QPlainTextEdit::event(event);
}

bool FormulaEdit::viewportEvent(QEvent* event) {
    if (event->type() != QEvent::ToolTip)
        return QPlainTextEdit::viewportEvent(event);
    const auto& help = dynamic_cast<QHelpEvent&>(*event);
    QTextCursor under = cursorForPosition(help.pos());
    const QTextCursor fault = faultyText();
    QString hint;
    if (!fault.isNull() && fault.selectionStart() <= under.position() &&
        under.position() <= fault.selectionEnd()) {
        hint = proposal_.problem()->cause;
    } else if (const std::shared_ptr<const Definition>& protocol = proposal_.definition()) {
        under.select(QTextCursor::WordUnderCursor);
        if (const std::optional<Value> value = protocol->find(under.selectedText().toStdString()))
            hint = qs(protocol->infoOf(*value).explanation);
    }
    QToolTip::showText(help.globalPos(), tooltip(hint), this);
    return true;
}

bool FormulaEdit::eventFilter(QObject* watched, QEvent* event) {
    if (watched == margin_ && event->type() == QEvent::Paint)
        paintMargin();
    return QPlainTextEdit::eventFilter(watched, event);
}

bool FormulaEdit::focusNextPrevChild(bool next) {
    // While names are on offer, Tab takes one.
    return !completer_->popup()->isVisible() && QPlainTextEdit::focusNextPrevChild(next);
}

void FormulaEdit::keyPressEvent(QKeyEvent* event) {
    const bool offering = completer_->popup()->isVisible();
    constexpr std::array completersKeys{Qt::Key_Return, Qt::Key_Enter, Qt::Key_Tab, Qt::Key_Backtab,
                                        Qt::Key_Escape};
    if (offering && contains(completersKeys, static_cast<Qt::Key>(event->key()))) {
        event->ignore();
    } else if (event->matches(QKeySequence::Save)) {
        completer_->popup()->hide();
        emit saveWanted();
    } else if (event->key() == Qt::Key_Space && event->modifiers() == Qt::ControlModifier) {
        offerNames(true);
    } else if (event->matches(QKeySequence::InsertLineSeparator)) {
        // It would be a line to the engine, but none to the margin.
        textCursor().insertBlock();
    } else {
        QPlainTextEdit::keyPressEvent(event);
        const bool typed = !event->text().isEmpty() && event->text().front().isPrint();
        if (typed || (offering && event->key() == Qt::Key_Backspace))
            offerNames(false);
        else if (event->key() != Qt::Key_Shift)
            completer_->popup()->hide();
    }
}

void FormulaEdit::resizeEvent(QResizeEvent* event) {
    QPlainTextEdit::resizeEvent(event);
    fitMargin();
}

} // namespace edhoc::ui
