#include "ui/figure/diagram_list.h"

#include "ui/figure/schedule_layout.h"
#include "ui/strings.h"

#include <QListWidget>
#include <QScrollBar>

namespace edhoc::ui {
namespace {

struct Entry {
    QString text;
    Selection selection;
    std::optional<SessionId> session = {};
};

void addFieldEntries(std::vector<Entry>& entries, const std::vector<Field>& fields,
                     MessageId message, bool encrypted) {
    for (const Field& field : fields) {
        if (field.value || field.children.empty())
            entries.push_back({QString("      %1, %2%3")
                                   .arg(qs(field.name), qs(counted(field.span.size, "byte")),
                                        encrypted ? QObject::tr(", encrypted") : ""),
                               selectionOf(message, field)});
        addFieldEntries(entries, field.children, message, encrypted || isCiphertext(field));
    }
}

std::vector<Entry> sequenceEntries(const Lens& lens) {
    std::vector<Entry> entries;
    for (Step step = 0; step < lens.trace->events.size(); ++step) {
        const Event& event = lens.trace->events[step];
        if (!lens.sees(step))
            continue;
        const bool travels = event.kind == EventKind::Transit;
        entries.push_back({QString("%1. %2").arg(step + 1).arg(qs(event.caption)),
                           travels ? Selection{.message = event.message} : Selection{.event = step},
                           travels ? std::nullopt : event.session});
        if (travels)
            addFieldEntries(entries, lens.fieldsOf(*event.message), *event.message, false);
    }
    if (lens.step + 1 < lens.trace->events.size())
        return entries;
    for (const ProtectedRecord& record : lens.trace->traffic)
        entries.push_back(
            {QString("OSCORE, %1: %2")
                 .arg(qs(record.place), lens.hideSecrets ? maskText() : qs(record.caption)),
             {}});
    return entries;
}

std::vector<Entry> scheduleEntries(const Lens& lens) {
    const std::shared_ptr<const Schedule> schedule = lens.schedule();
    std::vector<Entry> entries;
    if (lens.trace->resumes)
        entries.push_back(
            {QObject::tr("The PSK is rPSK, which the first handshake exported."), {}});
    for (const auto& [value, rect] : layoutOf(*schedule).nodes) {
        const TracedValue* known = lens.find(value);
        const std::span<const Rule> rules = schedule->rulesFor(value);
        const Rule* rule = known != nullptr && known->rule != nullptr ? known->rule
                           : rules.empty()                            ? nullptr
                                                                      : rules.data();
        QString text = lens.name(value) + (rule != nullptr ? " = " + qs(rule->formula) : "") + ". ";
        text += known != nullptr ? lens.preview(value, known->bytes, 4) : QObject::tr("Not known.");
        if (lens.find(Holder::Adversary, value) != nullptr)
            text += ' ' + QObject::tr("The adversary knows it.");
        entries.push_back({text, {value}});
    }
    return entries;
}

class DiagramList : public QListWidget {
public:
    DiagramList(Document& document, Diagram diagram) : document_(document), diagram_(diagram) {
        setObjectName(diagram == Diagram::Sequence ? "sequenceList" : "keyScheduleList");
        setAccessibleName(QObject::tr("%1, as a list").arg(titleOf(diagram)));
        setFrameShape(QFrame::NoFrame);
        setWordWrap(true);
        setSpacing(2);
        setViewportMargins(6, 2, 2, 2);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        setVerticalScrollMode(ScrollPerPixel);
        setResizeMode(Adjust);
        setAutoFillBackground(true);
        setBackgroundRole(QPalette::Base);
        connect(&document, &Document::lensChanged, this, [this] { refresh(); });
        connect(this, &QListWidget::currentRowChanged, this, [this](int row) {
            if (row < 0 || refreshing_)
                return;
            const Entry entry = entries_.at(static_cast<std::size_t>(row));
            document_.select(entry.selection, entry.session);
        });
    }

protected:
    void showEvent(QShowEvent* /*event*/) override { refresh(); }

private:
    /// Rows are kept where they can be, so that a screen reader keeps its place.
    void refresh() {
        if (!isVisible())
            return;
        refreshing_ = true;
        const Lens& lens = document_.lens();
        entries_ = diagram_ == Diagram::Sequence ? sequenceEntries(lens) : scheduleEntries(lens);
        const auto rows = static_cast<int>(entries_.size());
        while (count() > rows)
            delete takeItem(count() - 1);
        clearSelection();
        for (int row = 0; row < rows; ++row) {
            const Entry& entry = entries_[static_cast<std::size_t>(row)];
            if (row == count())
                addItem("");
            item(row)->setText(entry.text);
            if ((entry.selection == lens.selection && entry.selection != Selection()) ||
                (entry.selection.value && entry.selection.value == lens.selection.value &&
                 !(entry.selection.message && lens.selection.message)))
                setCurrentRow(row, QItemSelectionModel::ClearAndSelect);
        }
        refreshing_ = false;
    }

    Document& document_;
    Diagram diagram_;
    std::vector<Entry> entries_;
    bool refreshing_ = false;
};

} // namespace

QWidget* makeDiagramList(Document& document, Diagram diagram) {
    return new DiagramList(document, diagram);
}

} // namespace edhoc::ui
