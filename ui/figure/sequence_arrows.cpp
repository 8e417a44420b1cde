// The rows of a message sequence in which something travels.

#include "ui/figure/sequence_sheet.h"
#include "ui/figure/sequence_tokens.h"
#include "ui/strings.h"

#include <QFontMetricsF>

namespace edhoc::ui {
namespace {

/// Of a long OSCORE conversation, so many of the first are drawn, and as many faulty ones.
constexpr std::size_t maxRecords = 12;

void addArrow(SequenceSheet& sheet, const Event& event, const QLineF& way) {
    const Theme& colours = theme();
    const qreal from = way.x1();
    const qreal to = way.x2();
    const qreal y = way.y1();
    const bool arrives =
        event.passage == Passage::Delivered || event.passage == Passage::Intercepted;
    const qreal end = arrives                             ? to
                      : event.passage == Passage::Dropped ? to - std::copysign(9, to - from)
                                                          : from + (to - from) * 0.8;
    sheet.figure.shapes.emplace_back(
        Line{.points = {{from, y}, {end, y}},
             .colour = event.actor == sheet.trace.adversary ? colours.danger : colours.text,
             .width = sheet.lens.scope.arrowsOnly ? 2.5 : 1.5,
             .arrow = event.passage != Passage::Dropped,
             .dashed = event.passage == Passage::InFlight});
    if (event.actor == sheet.trace.adversary)
        sheet.legend.add(QObject::tr("sent by the adversary"), Line{{}, colours.danger, 1.5, true});
    if (event.passage == Passage::Dropped)
        sheet.figure.shapes.emplace_back(
            Mark{{to - 7, y - 7, 14, 14}, Glyph::Cross, colours.danger});
    if (const qreal tap = sheet.trace.adversary ? sheet.lanes.of(*sheet.trace.adversary) : from;
        (tap - from) * (end - tap) > 0) {
        const Box dot{{tap - 3, y - 3, 6, 6}, colours.danger, colours.canvas, 3};
        sheet.figure.shapes.emplace_back(dot);
        sheet.legend.add(QObject::tr("overheard"), dot);
    }
}

/// In a capture, the event's title is its frame or line, and a link to that.
std::vector<Token> headingOf(const Lens& lens, Step step) {
    const Event& event = lens.trace->events[step];
    const Message& message = lens.trace->messages[event.message.value()];
    const QString size = lens.scope.arrowsOnly ? qs(counted(message.bytes.size(), "byte"))
                                               : QObject::tr("%1 B").arg(message.bytes.size());
    std::vector<Token> heading{{qs(nameOf(message.kind)), TextStyle::Strong},
                               {size, TextStyle::Small, theme().muted}};
    if (event.title.empty())
        return heading;
    const bool isLink = lens.trace->observed;
    heading.push_back(
        {qs(event.title), TextStyle::SmallStrong,
         isLink || event.passage == Passage::InFlight ? theme().accent : theme().danger});
    if (isLink) {
        heading.back().selection = Selection{.message = event.message};
        heading.back().hint = QObject::tr("Show %1").arg(qs(event.title));
        heading.back().place = step;
    }
    return heading;
}

void explainPadlocks(Legend& legend, const std::vector<Token>& fields) {
    for (const Token& token : fields)
        if (token.glyph)
            legend.add(token.glyph == Glyph::Locked ? QObject::tr("encrypted")
                                                    : QObject::tr("the adversary can read it"),
                       *token.glyph, token.glyphColour);
}

/// Text that hides the lifelines behind it.
QRectF addPlate(SequenceSheet& sheet, const Flow& text, QPointF centreTop, const QColor& ground,
                std::optional<SessionId> session) {
    const QRectF plate({sheet.lanes.place(centreTop.x(), text.size().width()), centreTop.y()},
                       text.size());
    sheet.figure.shapes.emplace_back(Box{plate.adjusted(-3, 0, 0, 0), ground});
    text.addTo(sheet.figure, plate.topLeft(), session);
    return plate;
}

void addRecord(SequenceSheet& sheet, std::size_t index) {
    const Theme& colours = theme();
    const ProtectedRecord& record = sheet.trace.traffic[index];
    const bool faulty = record.fate == ProtectedRecord::Fate::Faulty;
    const bool decrypted = record.fate == ProtectedRecord::Fate::Decrypted;
    const QColor colour = faulty ? colours.danger : colours.cipher;
    const Glyph glyph = faulty ? Glyph::Cross : decrypted ? Glyph::Check : Glyph::Locked;
    const QColor glyphColour = decrypted ? colours.success : colour;
    // Both may quote the plaintext.
    const bool masked = sheet.lens.hideSecrets;
    const QString title = masked ? maskText()
                                 : QFontMetricsF(figureFont(TextStyle::Strong))
                                       .elidedText(qs(record.title), Qt::ElideRight, 220);
    const QString hint = masked ? qs(record.place) : qs(record.caption);
    std::vector<Token> heading{{.text = title,
                                .style = TextStyle::Strong,
                                .colour = faulty ? colours.danger : colours.text,
                                .glyph = glyph,
                                .glyphColour = glyphColour},
                               {.text = qs(record.place),
                                .style = TextStyle::SmallStrong,
                                .colour = colours.accent,
                                .selection = Selection(),
                                .hint = hint,
                                .place = sheet.trace.events.size() + index}};
    const qreal from = sheet.lanes.of(record.from);
    const qreal to = sheet.lanes.of(record.from == 0 ? 1 : 0);
    const Flow text(std::move(heading), std::abs(to - from) - 12, Qt::AlignHCenter);
    const qreal top = sheet.y;
    const qreal level = top + text.size().height() + 3;
    const QRectF row(2, top - 3, sheet.lanes.width() - 4, level - top + 10);
    sheet.y = level + 4 + SequenceSheet::rowGap;
    if (faulty)
        sheet.bands.emplace_back(Box{.rect = row, .fill = colours.dangerSoft, .radius = 4});
    if (faulty && sheet.figure.attention.isNull())
        sheet.figure.attention = row;
    addPlate(sheet, text, {(from + to) / 2, top}, faulty ? colours.dangerSoft : colours.canvas, {});
    sheet.figure.shapes.emplace_back(Line{{{from, level}, {to, level}}, colour, 1.5, true});
    sheet.legend.add(faulty      ? QObject::tr("faulty")
                     : decrypted ? QObject::tr("verified")
                                 : QObject::tr("encrypted"),
                     glyph, glyphColour);
}

} // namespace

void SequenceSheet::addTransit(Step step) {
    const Event& event = trace.events[step];
    const MessageId id = event.message.value();
    const Message& message = trace.messages[id];
    const qreal from = lanes.of(event);
    const qreal target = lanes.targetOf(step);
    const bool large = lens.scope.arrowsOnly;
    const qreal top = y + (large ? 9 : 0);
    const qreal level = top + (!large ? 16 : event.passage == Passage::Dropped ? 23 : 19);
    // A session that is sent its own message has no other lifeline to point at.
    const QLineF way(from, level, qFuzzyCompare(from, target) ? from + 90 : target, level);
    const qreal centre = way.center().x();
    const std::vector<Token> chips = fieldTokens(lens, id);
    const Flow fields(chips, std::max(way.length() - 8, 240.0), Qt::AlignHCenter);
    const qreal fieldsTop = level + (large ? 8 : 5);
    const qreal bottom = fieldsTop + std::max(fields.size().height(), 16.0);
    const QString gist = large ? gistOf(lens, id) : QString();
    y = bottom + rowGap + (gist.isEmpty() ? 0 : 20);
    if (!lens.sees(step))
        return;

    const std::optional<SessionId> session =
        message.sessions.empty() || (lens.focus && contains(message.sessions, *lens.focus))
            ? std::nullopt
            : std::optional(message.sessions.front());
    markStep(step, top - 2, bottom - top + 4, level);
    const Flow title(headingOf(lens, step), lanes.width(), Qt::AlignLeft);
    // A long title gives way to the cross of a dropped message.
    const qreal away = event.passage == Passage::Dropped
                           ? std::max(0.0, (title.size().width() - way.length()) / 2 + 8)
                           : 0;
    const std::size_t whole = figure.hotspots.size();
    figure.hotspots.push_back({{}, {.message = id}, session, qs(event.caption)});
    const QRectF plate =
        addPlate(*this, title, {centre + std::copysign(away, from - centre), top - 1},
                 isMarked(step) ? theme().accentSoft : theme().canvas, session);
    figure.hotspots[whole].rect =
        plate.united({centre - way.length() / 2, level - 5, way.length(), 9});
    if (lens.selection.message == id && !lens.selection.span)
        figure.addRing(plate.adjusted(-3, 1, -1, -2), 3);
    addArrow(*this, event, way);
    if (step == lens.step)
        figure.travel = way;
    if (lens.differences && lens.differences->messages.contains(id)) {
        figure.addDifference({plate.left() - 13, top + 6});
        if (figure.attention.isNull())
            figure.attention = plate.adjusted(0, 0, 0, fields.size().height() + 8);
        legend.addBadge(QObject::tr("differs from the other run"), Glyph::Differs, theme().accent);
    }
    fields.addTo(figure, {lanes.place(centre, fields.size().width()), fieldsTop}, session);
    explainPadlocks(legend, chips);
    if (!gist.isEmpty())
        addPlate(*this, Flow({{.text = gist, .colour = theme().muted}}, 0, Qt::AlignLeft),
                 {centre, bottom + 4}, theme().canvas, session);
}

void SequenceSheet::addTraffic() {
    if (trace.traffic.empty() || lens.step + 1 < trace.events.size())
        return;
    addInterval("OSCORE", true);
    std::size_t faults = 0;
    std::size_t leftOut = 0;
    for (std::size_t index = 0; index < trace.traffic.size(); ++index) {
        const bool faulty = trace.traffic[index].fate == ProtectedRecord::Fate::Faulty;
        if (index < maxRecords || (faulty && faults++ < maxRecords))
            addRecord(*this, index);
        else
            ++leftOut;
    }
    if (leftOut > 0)
        addInterval(QObject::tr("%1 more not drawn").arg(leftOut), true);
}

} // namespace edhoc::ui
