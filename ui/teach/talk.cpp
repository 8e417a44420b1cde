#include "ui/teach/talk.h"

#include "engine/lab/prose/property_accounts.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

/// Pages are laid out in the figures' text sizes, and then enlarged.
constexpr qreal slideMargin = 56;
constexpr qreal proseScale = 1.75;

/// The secrets that the step is the first to bring onto the key schedule, for the onlooker.
QStringList newSecrets(Lens lens, Step step) {
    QStringList names;
    const Event& event = lens.trace->events[step];
    for (const Value value : highlightsOf(event, lens.trace->definition())) {
        lens.step = step;
        const bool known = lens.find(value) != nullptr;
        lens.step = step - std::min<Step>(step, 1);
        const Category category = lens.category(value);
        if (known && (category == Category::DhSecret || category == Category::Prk) &&
            (event.kind == EventKind::Learn || lens.find(value) == nullptr))
            names << lens.name(value);
    }
    return names;
}

/// Whom the party meant to reach, if it completes with another in this step.
std::optional<std::string> missedPeer(const Trace& trace, const Event& event) {
    if (event.outcome != State::Completed || !event.session)
        return std::nullopt;
    const Session& session = trace.sessions[*event.session];
    return session.intendedPeer != session.peer ? session.intendedPeer : std::nullopt;
}

void addSteps(std::vector<Slide>& slides, const Lens& lens) {
    const Trace& trace = *lens.trace;
    for (Step step = 0; step < trace.events.size(); ++step) {
        if (!lens.sees(step))
            continue;
        const Event& event = trace.events[step];
        const std::optional<std::string> missed = missedPeer(trace, event);
        slides.push_back(
            {.caption = qs(event.caption) +
                        (missed ? ' ' + QObject::tr("But it meant to reach %1.").arg(qs(*missed))
                                : QString()),
             .step = step,
             .alarming = missed.has_value()});
        const QString names = newSecrets(lens, step).join(", ");
        const QString who = event.actor == trace.adversary ? QObject::tr("The adversary")
                                                           : qs(trace.actors[event.actor]);
        if (!names.isEmpty())
            slides.push_back({.caption = trace.observed
                                             ? QObject::tr("From this follow %1.").arg(names)
                                             : QObject::tr("%1 now has %2.").arg(who, names),
                              .step = step,
                              .diagram = Diagram::KeySchedule});
    }
}

/// Puts blocks of text one below the other.
struct TextColumn {
    qreal width;
    Picture picture = {};

    void add(const Picture& block, qreal gap) {
        picture.add(block, {0, picture.size.height() + gap});
    }
    void add(const QString& text, TextStyle style, const QColor& colour, qreal gap,
             qreal scale = 1) {
        if (!text.isEmpty())
            picture.add(paragraph(text, width / scale, style, colour),
                        {0, picture.size.height() + gap}, scale);
    }
};

Picture castCards(const std::vector<Story::Character>& cast, qreal width) {
    constexpr qreal gap = 8;
    constexpr qreal inset = 9;
    const auto count = static_cast<qreal>(cast.size());
    const qreal each = (width - gap * (count - 1)) / count;
    Figure cards;
    cards.size = {width, 0};
    qreal x = 0;
    for (const Story::Character& character : cast) {
        const qreal y =
            appendParagraph(cards, {x + inset, 6}, each - 2 * inset, qs(character.name),
                            TextStyle::Heading, character.hostile ? theme().danger : theme().text);
        appendParagraph(cards, {x + inset, y}, each - 2 * inset, qs(character.part),
                        TextStyle::Small, theme().text);
        x += each + gap;
    }
    cards.size.rheight() += 7;
    x = 0;
    for (const Story::Character& character : cast) {
        cards.shapes.insert(cards.shapes.begin(),
                            Box{.rect = {x, 0, each, cards.size.height()},
                                .fill = character.hostile ? theme().dangerSoft : theme().panel});
        x += each + gap;
    }
    return Picture(std::move(cards));
}

Picture bullets(const Story& story, const Trace& trace, qreal width) {
    Figure list;
    list.size = {0, 0};
    const auto add = [&](const QString& text, const QColor& colour) {
        const qreal top = list.size.height() + 1;
        list.shapes.emplace_back(Box{.rect = {2, top + 6, 4, 4}, .fill = colour, .radius = 2});
        appendParagraph(list, {13, top}, width - 13, text, TextStyle::Body, colour);
    };
    for (const QString& warning : warningsOf(trace))
        add(warning + '.', theme().danger);
    for (const std::string& assumption : story.assumptions)
        add(qs(assumption), theme().text);
    return Picture(std::move(list));
}

Picture openingPage(const Lens& lens, const Story& story) {
    const QRectF area = QRectF({}, slideSize).adjusted(slideMargin, 40, -slideMargin, -slideMargin);
    TextColumn column{area.width() / proseScale};
    column.add(subtitleOf(lens), TextStyle::Strong, theme().accent, 0);
    column.add(qs(story.title), TextStyle::Title, theme().text, 0, 1.8);
    column.add(qs(story.account), TextStyle::Reading, theme().text, 2);
    if (!story.cast.empty())
        column.add(castCards(story.cast, column.width), 14);
    if (!story.assumptions.empty()) {
        column.add(QObject::tr("Assumptions"), TextStyle::Heading, theme().muted, 14);
        column.add(bullets(story, *lens.trace, column.width), 1);
    }
    Picture page(slideSize);
    page.fit(column.picture, area, proseScale, Qt::AlignVCenter);
    return page;
}

Picture badge(const Story& story, qreal width) {
    const Table::Cell colours = cellOf(story.outcome, {});
    Figure figure;
    figure.size = {0, 0};
    appendParagraph(figure, {26, 5}, width - 36, qs(story.finding), TextStyle::Heading,
                    colours.colour);
    figure.size += QSizeF(10, 5);
    figure.shapes.insert(
        figure.shapes.begin(),
        Box{.rect = {{}, figure.size},
            .fill = story.outcome == Outcome::Holds ? theme().successSoft : colours.fill});
    figure.shapes.emplace_back(Mark{{8, 7.5, 13, 13}, glyphOf(story.outcome), colours.colour});
    return Picture(std::move(figure));
}

Picture closingPage(const Lens& lens, const Story& story) {
    constexpr qreal split = 790;
    Picture page(slideSize);
    const QRectF stage(24, 14, split - 24, slideSize.height() - 32);
    page.fit(pictureOf(Diagram::Sequence, lens, stage.size()), stage, 2);

    const QRectF side(split + 30, 56, slideSize.width() - split - 70, slideSize.height() - 100);
    TextColumn column{side.width() / proseScale};
    column.add(qs(story.title), TextStyle::Strong, theme().accent, 0);
    column.add(subtitleOf(lens), TextStyle::Small, theme().muted, 0);
    column.add(warningsOf(*lens.trace).join('\n'), TextStyle::Small, theme().danger, 0);
    column.add(badge(story, column.width), 12);
    column.add(qs(story.moral), TextStyle::Title, theme().text, 10);
    column.add(qs(story.reason), TextStyle::Body, theme().text, 6);
    QStringList others;
    for (const Verdict& verdict : lens.trace->verdicts)
        if (verdict.outcome == Outcome::Violated && verdict.property != story.property)
            others << qs(accountOf(verdict.property).title);
    if (!others.isEmpty())
        column.add(QObject::tr("Also violated: %1.").arg(others.join("; ")), TextStyle::Body,
                   theme().danger, 8);
    page.fit(column.picture, side, proseScale, Qt::AlignVCenter);
    return page;
}

} // namespace

Talk talkOf(Lens lens, const Story& story) {
    lens.step = std::max<Step>(lens.trace->events.size(), 1) - 1;
    lens.selection = {};
    lens.scope = {};
    Talk talk{.slides = {}, .lens = lens, .title = qs(story.title) + " · " + subtitleOf(lens)};
    talk.slides.push_back({qs(story.title), [=] { return openingPage(lens, story); }});
    addSteps(talk.slides, lens);
    if (story.property)
        talk.slides.push_back(
            {titleOf(Diagram::Verdicts),
             [=] { return pageOf(exhibitOf(Diagram::Verdicts, lens, story), Framing::Slide); }});
    lens.selection.property = story.property;
    talk.slides.push_back(
        {qs(story.finding + ". " + story.moral), [=] { return closingPage(lens, story); }});
    return talk;
}

Talk talkOf(const std::vector<Exhibit>& exhibits) {
    Talk talk;
    talk.slides.reserve(exhibits.size());
    for (const Exhibit& exhibit : exhibits)
        talk.slides.push_back({exhibit.title, [=] { return pageOf(exhibit, Framing::Slide); }});
    return talk;
}

} // namespace edhoc::ui
