#include "ui/teach/glossary.h"

#include "engine/protocol/definition/definition.h"
#include "ui/controls/html.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"
#include "ui/theme/theme.h"

#include <QBoxLayout>
#include <QFile>
#include <QLineEdit>
#include <QTextBrowser>

namespace edhoc::ui {

const std::vector<GlossaryEntry>& glossary() {
    static const std::vector<GlossaryEntry> entries = [] {
        std::vector<GlossaryEntry> all;
        for (const QString& line :
             QString(resource("glossary.txt")).split('\n', Qt::SkipEmptyParts))
            if (!line.startsWith('#'))
                all.push_back({line.section(": ", 0, 0).split(", "), line.section(": ", 1), ""});
        for (const Value value : allValues())
            if (const ValueInfo& info = infoOf(value); !info.section.rfc.empty())
                all.push_back({{qs(info.name)},
                               qs(info.explanation),
                               qs(cite(info.section, Revision::Rfc9528)),
                               true});
        const Definition& psk = *Definition::psk();
        for (const Value value : psk.values())
            if (const ValueInfo& info = psk.infoOf(value);
                !info.section.psk.empty() && !Definition::of(Revision::Rfc9528).find(info.name))
                all.push_back(
                    {{qs(info.name)}, qs(info.explanation), qs(psk.cite(info.section)), true});
        return all;
    }();
    return entries;
}

QString explanationOf(const QString& word) {
    for (const GlossaryEntry& entry : glossary())
        if (entry.spellings.contains(word, entry.isValue ? Qt::CaseSensitive : Qt::CaseInsensitive))
            return entry.explanation;
    return {};
}

GlossaryDialog::GlossaryDialog(QWidget* parent)
    : QDialog(parent), filter_(new QLineEdit), page_(html::makePage("glossaryPage")) {
    setObjectName("glossaryDialog");
    setWindowTitle(tr("Glossary"));
    resize(fitted({560, 560}, parent));
    filter_->setObjectName("glossaryFilter");
    filter_->setPlaceholderText(tr("Search terms and values"));
    filter_->setAccessibleName(tr("Search"));
    filter_->setMinimumHeight(26);
    page_->setAccessibleName(tr("Glossary"));
    page_->setFont(fontOf(TextStyle::Reading));
    page_->document()->setDocumentMargin(12);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(filter_);
    layout->addWidget(page_);
    connect(filter_, &QLineEdit::textChanged, this, &GlossaryDialog::refresh);
    onThemeChange(this, [this] { refresh(); });
    refresh();
}

void GlossaryDialog::lookUp(const QString& word) {
    filter_->setText(word);
    filter_->selectAll();
    filter_->setFocus();
}

void GlossaryDialog::refresh() {
    const QString wanted = filter_->text().trimmed();
    // The word itself, then headwords with it, then entries that mention it.
    std::array<QString, 3> ranks;
    for (const GlossaryEntry& entry : glossary()) {
        const QString text = "<p style='margin:0 0 9px 0'><b>" +
                             entry.spellings.front().toHtmlEscaped() + "</b><br>" +
                             entry.explanation.toHtmlEscaped() + ' ' + html::quiet(entry.source) +
                             "</p>";
        if (entry.spellings.contains(wanted, Qt::CaseInsensitive))
            ranks[0] += text;
        else if (entry.spellings.join(' ').contains(wanted, Qt::CaseInsensitive))
            ranks[1] += text;
        else if (entry.explanation.contains(wanted, Qt::CaseInsensitive))
            ranks[2] += text;
    }
    const QString found = ranks[0] + ranks[1] + ranks[2];
    page_->setHtml(found.isEmpty() ? html::quiet(tr("No entry mentions this.")) : found);
}

} // namespace edhoc::ui
