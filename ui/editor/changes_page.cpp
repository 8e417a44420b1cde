#include "ui/editor/editor_pages.h"

#include "ui/controls/html.h"

namespace edhoc::ui {
namespace {

/// The work grows with the product of the two lengths.
constexpr qsizetype maxComparedPairs = 40000;

/// The space before a word stays plain.
QString markedWords(const QStringList& words, const QString& style) {
    const QString text = words.join("");
    if (text.isEmpty())
        return {};
    return (text.startsWith(' ') ? " " : "") + ("<span style='" + style + "'>") +
           text.trimmed().toHtmlEscaped() + "</span>";
}

QString replacement(const QStringList& gone, const QStringList& added) {
    const Theme& colours = theme();
    return markedWords(gone, QString("color:%1;background:%2;text-decoration:line-through")
                                 .arg(colours.danger.name(), colours.dangerSoft.name())) +
           markedWords(added, QString("color:%1;background:%2;text-decoration:underline")
                                  .arg(colours.success.name(), colours.successSoft.name()));
}

/// For each two places, how many words the rests of the lines have in common, in order.
std::vector<QList<int>> commonLengths(const QStringList& before, const QStringList& after) {
    std::vector<QList<int>> rows(static_cast<std::size_t>(before.size()) + 1,
                                 QList<int>(after.size() + 1));
    for (std::size_t i = rows.size() - 1; i-- > 0;)
        for (qsizetype j = after.size(); j-- > 0;)
            rows[i][j] = QStringView(before[static_cast<qsizetype>(i)]).trimmed() ==
                                 QStringView(after[j]).trimmed()
                             ? rows[i + 1][j + 1] + 1
                             : std::max(rows[i + 1][j], rows[i][j + 1]);
    return rows;
}

} // namespace

QString changeText(const LineChange& change) {
    const QStringList& before = change.before;
    const QStringList& after = change.after;
    if (before.size() * after.size() > maxComparedPairs)
        return html::mono(replacement(before, after));
    const std::vector<QList<int>> common = commonLengths(before, after);
    QString text;
    QStringList gone;
    QStringList added;
    for (qsizetype i = 0, j = 0; i < before.size() || j < after.size();) {
        const auto row = static_cast<std::size_t>(i);
        if (i < before.size() && j < after.size() && before[i].trimmed() == after[j].trimmed()) {
            text += replacement(std::exchange(gone, {}), std::exchange(added, {}));
            text += (before[i].size() > after[j].size() ? before[i] : after[j]).toHtmlEscaped();
            ++i;
            ++j;
        } else if (j == after.size() ||
                   (i < before.size() && common[row + 1][j] >= common[row][j + 1])) {
            gone << before[i++];
        } else {
            added << after[j++];
        }
    }
    return html::mono(text + replacement(gone, added));
}

QString changesPage(const std::vector<LineChange>& changes, const Definition& base) {
    if (changes.empty())
        return html::paragraph(
            html::quiet(QObject::tr("Every line says what %1 says.").arg(escaped(base.title()))));
    QString rows;
    for (const LineChange& change : changes) {
        const QString number = QString::number(change.firstLine);
        const QString place =
            change.firstLine != 0
                ? html::link("line:" + number, QObject::tr("line&nbsp;%1").arg(number))
            : change.after.isEmpty() ? html::quiet(QObject::tr("gone"))
                                     : html::quiet(QObject::tr("inherited"));
        rows += "<tr><td style='padding:0 8px 4px 0'>" + place +
                "</td><td style='padding-top:1px'>" + changeText(change) + "</td></tr>";
    }
    return html::paragraph(html::quiet(QObject::tr("Against %1:").arg(escaped(base.title())))) +
           "<table cellspacing=0>" + rows + "</table>";
}

} // namespace edhoc::ui
