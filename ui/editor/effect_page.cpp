#include "ui/editor/editor_pages.h"

#include "engine/lab/prose/property_accounts.h"
#include "ui/controls/html.h"
#include "ui/inspector/pages.h"

namespace edhoc::ui {
namespace {

using namespace html;

QString band(const QString& content, const QColor& fill) {
    return "<table width=100% cellspacing=0 bgcolor=" + fill.name() +
           " style='margin-bottom:5px'><tr><td style='padding:4px 7px'>" + content +
           "</td></tr></table>";
}

/// "forward secrecy (methods 1, 3)".
QString shiftText(const AttackWatch::Shift& shift) {
    const QString title = qs(accountOf(shift.property).title);
    QStringList methods;
    for (const auto& [method, attack] : shift.attacks)
        methods << QString::number(static_cast<int>(method));
    return "<b>" + (title.left(1).toLower() + title.mid(1)).toHtmlEscaped() + "</b> " +
           (methods.size() == 1 ? QObject::tr("(method %1)") : QObject::tr("(methods %1)"))
               .arg(methods.join(", "));
}

QString lossesText(const std::vector<AttackWatch::Shift>& lost) {
    QStringList lines;
    for (const AttackWatch::Shift& shift : lost)
        lines << (lines.isEmpty() ? QObject::tr("This change loses %1: %2")
                                  : QObject::tr("It loses %1: %2"))
                     .arg(shiftText(shift), link(QString("attack:%1").arg(lines.size()),
                                                 QObject::tr("show&nbsp;the&nbsp;attack")));
    return band(lines.join("<br>"), theme().dangerSoft);
}

QString labelled(const QString& label, const QString& content) {
    return "<tr><td style='padding:0 10px 2px 0;white-space:nowrap'>" + quiet(label) + "</td><td>" +
           content + "</td></tr>";
}

/// Where it differs, counting from 0 as the inspector does.
QString movedBytes(const Bytes& now, const Bytes& before) {
    const auto first = std::ranges::mismatch(now, before).in1 - now.begin();
    const auto alike =
        std::mismatch(now.rbegin(), now.rend() - first, before.rbegin(), before.rend() - first)
            .first -
        now.rbegin();
    const auto last = std::ssize(now) - alike - 1;
    if (last < first)
        return now == before ? QObject::tr("the same") : QObject::tr("cut at byte %1").arg(first);
    return first == last ? QObject::tr("byte %1 differs").arg(first)
                         : QObject::tr("bytes %1 to %2 differ").arg(first).arg(last);
}

QString messageRows(const Trace& trace, const Trace& base) {
    const auto firstOf = [](const Trace& run, MessageKind kind) {
        const auto found = std::ranges::find(run.messages, kind, &Message::kind);
        return found != run.messages.end() ? &found->bytes : nullptr;
    };
    QString rows;
    for (const MessageKind kind : allOf<MessageKind>()) {
        const Bytes* now = firstOf(trace, kind);
        const Bytes* before = firstOf(base, kind);
        if (now == nullptr && before == nullptr)
            continue;
        QString text =
            now != nullptr ? qs(counted(now->size(), "byte")) : QObject::tr("is not sent any more");
        if (now != nullptr && before != nullptr && now->size() != before->size())
            text = QString("%1 → <b>%2</b>").arg(before->size()).arg(text);
        if (now != nullptr)
            text += quiet(" · " +
                          (before != nullptr ? movedBytes(*now, *before) : QObject::tr("is new")));
        rows += labelled(qs(nameOf(kind)), text);
    }
    return rows;
}

QString verdictRows(const Trace& trace, const Trace& base) {
    const auto outcome = [](const Verdict& verdict) {
        return tinted(qs(nameOf(verdict.outcome)), colourOf(verdict.outcome));
    };
    QStringList lines;
    for (const Verdict& verdict : trace.verdicts)
        if (const Verdict* before = base.verdict(verdict.property);
            before != nullptr && before->outcome != verdict.outcome)
            lines << escaped(accountOf(verdict.property).title) + ": " + outcome(*before) +
                         " → <b>" + outcome(verdict) + "</b>";
    return labelled(QObject::tr("Verdicts"),
                    lines.isEmpty() ? QObject::tr("the same in this run") : lines.join("<br>"));
}

/// As the session in focus has it, or else its counterpart.
const Bytes* bytesIn(const Trace& trace, std::optional<Value> value) {
    if (!value || !trace.focus)
        return nullptr;
    for (const std::optional<SessionId> id :
         {trace.focus, trace.sessions[*trace.focus].counterpart})
        if (const ValueTable* table = id ? &trace.sessions[*id].values : nullptr;
            table != nullptr && table->contains(*value))
            return &table->at(*value).bytes;
    return nullptr;
}

QString valueRows(const Lens& lens, const Trace& base) {
    const Trace& trace = *lens.trace;
    QStringList added;
    QStringList moved;
    QStringList gone;
    for (const Value value : trace.values())
        if (const Bytes* now = bytesIn(trace, value)) {
            const Bytes* before = bytesIn(base, twinOf(value, trace, base));
            if (before == nullptr || *before != *now)
                (before == nullptr ? added : moved) << valueLink(lens, value);
        }
    for (const Value value : base.values())
        if (bytesIn(base, value) != nullptr &&
            bytesIn(trace, twinOf(value, base, trace)) == nullptr)
            gone << escaped(base.name(value));
    return (added.isEmpty() ? "" : labelled(QObject::tr("New"), added.join(", "))) +
           (gone.isEmpty() ? "" : labelled(QObject::tr("Gone"), gone.join(", "))) +
           labelled(QObject::tr("Other bytes"),
                    moved.isEmpty() ? QObject::tr("in no value") : moved.join(", "));
}

} // namespace

QString attacksText(const std::optional<AttackWatch::Result>& result, const Definition& base) {
    const QString title = escaped(base.title());
    if (!result)
        return band(
            quiet(
                QObject::tr("Searching for attacks with %1 sessions…").arg(AttackWatch::sessions)),
            theme().panel);
    if (!result->failure.isEmpty())
        return band(QObject::tr("The search for attacks could not be made: %1")
                        .arg(result->failure.toHtmlEscaped()),
                    theme().warningSoft);
    QStringList gains;
    for (const AttackWatch::Shift& shift : result->gained)
        gains << QObject::tr("The attack on %1 in %2 is not found here.")
                     .arg(shiftText(shift), title);
    if (!result->lost.empty())
        return lossesText(result->lost) +
               (gains.isEmpty() ? "" : band(gains.join("<br>"), theme().panel));
    gains.prepend(
        QObject::tr("No new attack was found with %1 sessions.").arg(AttackWatch::sessions) + " " +
        quiet(QObject::tr("That is no proof.")));
    return band(gains.join("<br>"), theme().panel);
}

QString effectText(const Lens& lens, const Trace& base) {
    return "<table cellspacing=0 style='margin-left:7px'>" + messageRows(*lens.trace, base) +
           verdictRows(*lens.trace, base) + valueRows(lens, base) + "</table>";
}

} // namespace edhoc::ui
