#include "ui/teach/compared_runs.h"

#include "engine/lab/prose/property_accounts.h"
#include "ui/figure/diagrams.h"
#include "ui/figure/schedule_layout.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

/// The same number of entries for every run.
QStringList traitsOfRun(const ComparedRun& run) {
    const Settings& settings = run.scenario.settings;
    const Definition& protocol = settings.protocol();
    QStringList traits{qs(storyOf(run.scenario, *run.lens.trace).title),
                       qs(protocol.isBundled() ? protocol.title() : protocol.name()),
                       QObject::tr("method %1").arg(methodLabel(settings.method)),
                       QObject::tr("suite %1").arg(qs(suiteName(settings.suite))),
                       qs(nameOf(settings.credential))};
    const auto addSwitch = [&](bool on, const std::string& name) {
        traits << (on ? QObject::tr("with %1") : QObject::tr("without %1")).arg(qs(name));
    };
    addSwitch(settings.sendsMessage4(), "message_4");
    addSwitch(settings.resume, "resumption");
    for (const Remedy remedy : allOf<Remedy>())
        addSwitch(settings.remedies.contains(remedy), cat("the ", nameOf(remedy), " remedy"));
    for (const auto& [weakening, name] : everyNameOf<Weakening>())
        addSwitch(!settings.weakenings.contains(weakening), std::string(name));
    return traits;
}

Table::Cell absentCell(const QString& text) {
    return {text, TextStyle::Body, theme().muted};
}

void addMessageRows(Table& table, const ComparedRuns& runs) {
    // A message's like is the one of its kind with as many of that kind before it.
    using Key = std::pair<std::size_t, MessageKind>;
    std::map<Key, std::array<std::optional<MessageId>, 2>> likes;
    for (std::size_t side = 0; side < 2; ++side) {
        std::map<MessageKind, std::size_t> seen;
        const std::vector<Message>& messages = runs.at(side).lens.trace->messages;
        for (MessageId id = 0; id < messages.size(); ++id)
            likes[{seen[messages[id].kind]++, messages[id].kind}].at(side) = id;
    }
    for (const auto& [key, ids] : likes) {
        const QString name = qs(nameOf(key.second));
        Table::Row row{{key.first == 0 ? name : QString("%1 (%2)").arg(name).arg(key.first + 1),
                        TextStyle::Strong}};
        bool differs = false;
        for (std::size_t side = 0; side < 2; ++side) {
            const Lens& lens = runs.at(side).lens;
            const auto& marks = lens.differences.value().messages;
            const std::optional<MessageId> id = ids.at(side);
            differs = differs || (id && marks.contains(*id));
            if (!id)
                row.push_back(absentCell(QObject::tr("not sent")));
            else if (ids.at(1 - side) && marks.contains(*id))
                row.push_back({qs(marks.at(*id))});
            else
                row.push_back({qs(counted(lens.trace->messages[*id].bytes.size(), "byte"))});
        }
        if (differs)
            table.rows.push_back(std::move(row));
    }
}

/// One value as each run numbers it; empty where a run lacks it.
using Twins = std::array<std::optional<Value>, 2>;

std::vector<Twins> twinsOf(const ComparedRuns& runs) {
    const Trace& left = *runs[0].lens.trace;
    const Trace& right = *runs[1].lens.trace;
    std::vector<Twins> all;
    for (const Value value : left.values())
        all.push_back({value, twinOf(value, left, right)});
    for (const Value value : right.values())
        if (!twinOf(value, right, left))
            all.push_back({std::nullopt, value});
    for (Twins& twins : all)
        for (std::size_t side = 0; side < 2; ++side)
            if (twins.at(side) && !runs.at(side).lens.schedule()->has(*twins.at(side)))
                twins.at(side).reset();
    return all;
}

void addValueRows(Table& table, const ComparedRuns& runs) {
    const std::array layouts{layoutOf(*runs[0].lens.schedule()),
                             layoutOf(*runs[1].lens.schedule())};
    for (const Twins& twins : twinsOf(runs)) {
        // A line that the user wrote counts even where it has no node.
        const auto marks = [&](std::size_t side) {
            const Lens& lens = runs.at(side).lens;
            const std::optional<Value> value = twins.at(side);
            return value && lens.differences.value().values.contains(*value) &&
                   (layouts.at(side).nodes.contains(*value) ||
                    isUsersLine(*value, *lens.schedule()));
        };
        if (!marks(0) && !marks(1))
            continue;
        const std::size_t named = twins[0] ? 0 : 1;
        Table::Row row{{runs.at(named).lens.name(*twins.at(named)), TextStyle::Strong}};
        for (std::size_t side = 0; side < 2; ++side) {
            const Lens& lens = runs.at(side).lens;
            if (!twins.at(side)) {
                row.push_back(absentCell(QObject::tr("does not exist")));
                continue;
            }
            const std::span<const Rule> rules = lens.schedule()->rulesFor(*twins.at(side));
            if (twins.at(1 - side) && marks(side))
                row.push_back({qs(lens.differences->values.at(*twins.at(side)))});
            else
                row.push_back({rules.empty() ? QObject::tr("is an input")
                                             : QObject::tr("is %1").arg(qs(rules[0].formula))});
        }
        table.rows.push_back(std::move(row));
    }
}

void addVerdictRows(Table& table, const ComparedRuns& runs) {
    for (const Property property : runs[0].lens.differences.value().verdicts) {
        Table::Row row{{qs(accountOf(property).title), TextStyle::Strong}};
        for (const ComparedRun& run : runs) {
            const Verdict& verdict = *run.lens.trace->verdict(property);
            row.push_back({outcomeWord(verdict, run.lens) + ": " + qs(verdict.text),
                           TextStyle::Body, theme().text, cellOf(verdict.outcome, {}).fill});
        }
        table.rows.push_back(std::move(row));
    }
}

Picture sideBySide(Diagram diagram, const ComparedRuns& runs, std::optional<QSizeF> room) {
    constexpr qreal gap = 28;
    if (room)
        room->setWidth(room->width() / 2 - gap);
    const QStringList titles = sideTitles(runs);
    Picture both;
    for (std::size_t side = 0; side < 2; ++side) {
        const Picture figure = pictureOf(diagram, runs.at(side).lens, room);
        const qreal x = side == 0 ? 0 : both.size.width() + gap;
        const qreal width = figure.size.width() - 28;
        const QRectF title = both.add(paragraph(titles.at(static_cast<qsizetype>(side)), width,
                                                TextStyle::Title, theme().accent),
                                      {x + 14, 8});
        both.add(figure, {x, title.bottom()});
    }
    return both;
}

} // namespace

QStringList sideTitles(const ComparedRuns& runs) {
    const std::array traits{traitsOfRun(runs[0]), traitsOfRun(runs[1])};
    QStringList titles;
    for (const QStringList& own : traits) {
        QStringList differing;
        for (qsizetype i = 0; i < own.size(); ++i)
            if (traits[0][i] != traits[1][i])
                differing << own[i];
        const QString title = differing.isEmpty() ? own.front() : differing.join(", ");
        titles << (title.startsWith("draft") ? title : title.left(1).toUpper() + title.mid(1));
    }
    return titles;
}

Table differencesIn(Diagram diagram, const ComparedRuns& runs) {
    Table table{QStringList(QObject::tr("Difference")) + sideTitles(runs)};
    if (diagram == Diagram::Sequence)
        addMessageRows(table, runs);
    else if (diagram == Diagram::KeySchedule)
        addValueRows(table, runs);
    else
        addVerdictRows(table, runs);
    return table;
}

std::vector<Exhibit> exhibitsOf(Diagram diagram, const ComparedRuns& runs) {
    constexpr qsizetype basicTraits = 5;
    const std::array traits{traitsOfRun(runs[0]), traitsOfRun(runs[1])};
    QStringList shared;
    for (qsizetype i = 0; i < basicTraits; ++i)
        if (traits[0][i] == traits[1][i])
            shared << traits[0][i];
    QStringList warnings;
    for (std::size_t side = 0; side < 2; ++side)
        for (const QString& warning : warningsOf(*runs.at(side).lens.trace))
            warnings
                << (side == 0 ? QObject::tr("Left: %1") : QObject::tr("Right: %1")).arg(warning);
    std::vector<Exhibit> exhibits{
        {.name = "comparison",
         .title = QObject::tr("%1, side by side").arg(titleOf(diagram)),
         .subtitle = shared.join(", "),
         .warnings = warnings,
         .figure = [=](std::optional<QSizeF> room) { return sideBySide(diagram, runs, room); }}};
    if (!differencesIn(diagram, runs).rows.empty())
        exhibits.push_back({.name = "differences",
                            .title = QObject::tr("%1: the differences").arg(titleOf(diagram)),
                            .subtitle = shared.join(", "),
                            .warnings = warnings,
                            .table = [=] { return differencesIn(diagram, runs); }});
    return exhibits;
}

} // namespace edhoc::ui
