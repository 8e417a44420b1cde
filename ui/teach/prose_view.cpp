#include "ui/teach/prose_view.h"

#include "ui/strings.h"
#include "ui/teach/glossary.h"
#include "ui/theme/theme.h"

#include <QAbstractTextDocumentLayout>
#include <QTextBlock>

namespace edhoc::ui {
namespace {

void styleBlocks(QTextDocument& document) {
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        QTextBlockFormat format = block.blockFormat();
        format.setTopMargin(0);
        format.setBottomMargin(10);
        format.setLineHeight(118, QTextBlockFormat::ProportionalHeight);
        if (format.hasProperty(QTextFormat::BlockQuoteLevel)) {
            format.setLeftMargin(12);
            format.setRightMargin(0);
        }
        QTextCursor(block).setBlockFormat(format);
    }
}

/// Code spans and links take the theme's fonts and colours.
void styleFragments(QTextDocument& document) {
    std::vector<std::tuple<int, int, QTextCharFormat>> changes;
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next())
        for (auto part = block.begin(); !part.atEnd(); ++part) {
            const QTextFragment fragment = part.fragment();
            QTextCharFormat format = fragment.charFormat();
            if (format.fontFixedPitch()) {
                QFont font = fontOf(TextStyle::Mono);
                font.setPixelSize(document.defaultFont().pixelSize() - 1);
                format.setFont(font);
                format.clearProperty(QTextFormat::FontPointSize);
                if (const QString explanation = explanationOf(fragment.text());
                    !explanation.isEmpty()) {
                    format.setAnchor(true);
                    format.setAnchorHref("name:" + fragment.text());
                    format.setToolTip(tooltip(explanation));
                }
            } else if (!format.toolTip().isEmpty()) {
                // A link's title would be taken for rich text.
                format.setToolTip(tooltip(format.toolTip()));
            }
            if (block.blockFormat().hasProperty(QTextFormat::BlockQuoteLevel))
                format.setForeground(theme().cipher);
            if (format.isAnchor())
                format.setForeground(theme().accent);
            changes.emplace_back(fragment.position(), fragment.length(), format);
        }
    for (const auto& [position, length, format] : changes) {
        QTextCursor cursor(&document);
        cursor.setPosition(position);
        cursor.setPosition(position + length, QTextCursor::KeepAnchor);
        cursor.setCharFormat(format);
    }
}

/// The first mention of each.
void markTerms(QTextDocument& document) {
    for (const GlossaryEntry& entry : glossary())
        for (const QString& spelling : entry.isValue ? QStringList() : entry.spellings) {
            QTextCursor found = document.find(spelling, 0, QTextDocument::FindWholeWords);
            while (!found.isNull() && found.charFormat().isAnchor())
                found = document.find(spelling, found, QTextDocument::FindWholeWords);
            if (found.isNull())
                continue;
            QTextCharFormat format;
            format.setToolTip(tooltip(entry.explanation));
            format.setUnderlineStyle(QTextCharFormat::DotLine);
            format.setUnderlineColor(theme().edge);
            found.mergeCharFormat(format);
            break;
        }
}

} // namespace

ProseView::ProseView() {
    setFrameShape(QFrame::NoFrame);
    setOpenLinks(false);
    setUndoRedoEnabled(false);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setFont(fontOf(TextStyle::Reading));
    connect(document()->documentLayout(), &QAbstractTextDocumentLayout::documentSizeChanged, this,
            [this](const QSizeF& size) { setFixedHeight(qCeil(size.height())); });
    viewport()->setAutoFillBackground(false);
    onThemeChange(this, [this] { layOut(); });
}

QVariant ProseView::loadResource(int /*type*/, const QUrl& /*name*/) {
    // Not an empty answer, after which Qt would look for the file itself.
    QImage blank(1, 1, QImage::Format_ARGB32);
    blank.fill(Qt::transparent);
    return blank;
}

void ProseView::setProse(const QString& markdown) {
    markdown_ = markdown;
    layOut();
}

void ProseView::changeEvent(QEvent* event) {
    QTextBrowser::changeEvent(event);
    if (event->type() == QEvent::FontChange)
        layOut();
}

void ProseView::layOut() {
    QTextDocument& text = *document();
    text.setMarkdown(markdown_,
                     QTextDocument::MarkdownFeatures(QTextDocument::MarkdownDialectCommonMark) |
                         QTextDocument::MarkdownNoHTML);
    text.setDocumentMargin(0);
    text.setIndentWidth(scaled(20));
    QTextCursor edit(&text);
    edit.beginEditBlock();
    styleBlocks(text);
    styleFragments(text);
    markTerms(text);
    edit.endEditBlock();
    moveCursor(QTextCursor::Start);
}

} // namespace edhoc::ui
