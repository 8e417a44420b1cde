#include "ui/figure/diagrams.h"

#include "ui/figure/schedule_layout.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

/// In painting order.
enum class Emphasis { Pending, Hash, Plain, Selected, Adversary };

class ScheduleDrawing {
public:
    explicit ScheduleDrawing(const Lens& lens)
        : lens_(lens), schedule_(lens.schedule()), layout_(layoutOf(*schedule_)) {}

    Figure draw() && {
        figure_.size = layout_.size + QSizeF(0, 22);
        for (const Emphasis emphasis : {Emphasis::Pending, Emphasis::Hash, Emphasis::Plain,
                                        Emphasis::Selected, Emphasis::Adversary})
            for (const ScheduleEdge& edge : layout_.edges)
                if (emphasisOf(edge) == emphasis)
                    addEdge(edge, emphasis);
        for (const auto& [value, rect] : layout_.nodes)
            addNode(value, rect);
        addLegend();
        return std::move(figure_);
    }

private:
    [[nodiscard]] bool isSelected(Value value) const {
        return lens_.selection.value && lens_.isLit(value);
    }

    [[nodiscard]] Emphasis emphasisOf(const ScheduleEdge& edge) const {
        const TracedValue* theirs = lens_.find(Holder::Adversary, edge.to);
        if (theirs != nullptr && theirs->rule != nullptr && isSecret(edge.from) &&
            contains(sourcesOf(*theirs->rule, *schedule_), edge.from))
            return Emphasis::Adversary;
        if (isSelected(edge.from) || isSelected(edge.to))
            return Emphasis::Selected;
        if (lens_.find(edge.from) == nullptr || lens_.find(edge.to) == nullptr)
            return Emphasis::Pending;
        return infoOf(edge.from).category == Category::TranscriptHash ? Emphasis::Hash
                                                                      : Emphasis::Plain;
    }

    void addEdge(const ScheduleEdge& edge, Emphasis emphasis) {
        const Theme& colours = theme();
        const std::array<std::pair<QColor, qreal>, 5> pens{{{colours.border, 1},
                                                            {colours.faint, 1},
                                                            {colours.muted, 1.3},
                                                            {colours.accent, 1.9},
                                                            {colours.danger, 2.3}}};
        const auto& [colour, width] = pens.at(static_cast<std::size_t>(emphasis));
        figure_.shapes.emplace_back(Line{edge.points, colour, width, true, edge.passThrough});
        if (edge.passThrough && edge.points.size() == 2)
            figure_.addLabel((edge.points[0] + edge.points[1]) / 2 - QPointF(0, 9),
                             Qt::AlignHCenter, QObject::tr("unchanged"), TextStyle::Small,
                             colours.muted);
    }

    /// Whether the selected value is made from this one, or goes into it.
    [[nodiscard]] bool isRelated(Value value) const {
        return lens_.selection.value &&
               std::ranges::any_of(schedule_->rules(), [&](const Rule& rule) {
                   if (rule.output != value && !isSelected(rule.output))
                       return false;
                   return std::ranges::any_of(sourcesOf(rule, *schedule_), [&](Value source) {
                       return rule.output == value ? isSelected(source) : source == value;
                   });
               });
    }

    void addBadge(QPointF centre, bool secret) {
        const QRectF disc(centre.x() - 7.5, centre.y() - 7.5, 15, 15);
        figure_.shapes.emplace_back(
            Box{disc, secret ? theme().danger : theme().edge, theme().canvas, 7.5, 1.2});
        figure_.shapes.emplace_back(
            Mark{disc.adjusted(2.5, 2.5, -2.5, -2.5), Glyph::Eye, theme().onAccent});
    }

    /// The SK_R of the reveal toggle is Lock's; where the peer is another device, the node says so.
    [[nodiscard]] QString captionOf(Value value) const {
        QString title = nodeTitle(value, lens_.trace->revision());
        if (lens_.holderOf(value) != Holder::Adversary)
            return title;
        const Session& session = lens_.trace->sessions[lens_.focus.value()];
        const Role theirs = opposite(session.role);
        return value == valuesOf(theirs).privateKey && session.adversary.contains(value) &&
                       session.peer && session.peer != nameOf(deviceOf(theirs))
                   ? QObject::tr("%1's %2").arg(qs(*session.peer), title)
                   : title;
    }

    void addNode(Value value, const QRectF& rect) {
        const Theme& colours = theme();
        const TracedValue* known = lens_.find(value);
        const Swatch swatch = known != nullptr
                                  ? swatchOf(infoOf(value).category)
                                  : Swatch{colours.canvas, colours.edge, colours.faint};
        if (lens_.isLit(value))
            figure_.addRing(rect.adjusted(-1, -1, 1, 1), 6);
        else if (isRelated(value))
            figure_.shapes.emplace_back(
                Box{rect.adjusted(-2.5, -2.5, 2.5, 2.5), colours.accentSoft, colours.accent, 7});
        figure_.shapes.emplace_back(Box{rect, swatch.fill, swatch.stroke, 5, 1, known == nullptr});
        figure_.addLabel(rect.center() - QPointF(0, 6.5), Qt::AlignHCenter, captionOf(value),
                         TextStyle::Node, swatch.text);
        figure_.addLabel(rect.center() + QPointF(0, 6.5), Qt::AlignHCenter,
                         known != nullptr ? lens_.preview(value, known->bytes, 4) : "?",
                         TextStyle::Mono, swatch.text);
        QString hint = hintFor(value, lens_);
        if (lens_.find(Holder::Adversary, value) != nullptr) {
            addBadge(rect.topRight() + QPointF(1, -4), isSecret(value));
            hint += '\n' + QObject::tr("The adversary knows it.");
        }
        if (lens_.differences && lens_.differences->values.contains(value))
            figure_.addDifference(rect.topLeft() + QPointF(-1, -4));
        if (known != nullptr && contains(lens_.trace->events.at(lens_.step).values, value))
            figure_.fresh.push_back(rect);
        figure_.hotspots.push_back({rect, {value}, std::nullopt, hint});
    }

    void addLegend() {
        const std::array<std::pair<Category, QString>, 6> entries{
            {{Category::PrivateKey, QObject::tr("private key")},
             {Category::DhSecret, QObject::tr("DH secret")},
             {Category::Prk, QObject::tr("PRK")},
             {Category::Key, QObject::tr("key")},
             {Category::Proof, QObject::tr("proof")},
             {Category::TranscriptHash, QObject::tr("transcript hash")}}};
        QPointF at(16, layout_.size.height() + 8);
        const auto caption = [&](const QString& text) {
            at.setX(figure_
                        .addLabel(at + QPointF(17, 0), Qt::AlignLeft, text, TextStyle::Small,
                                  theme().muted)
                        .right() +
                    14);
        };
        for (const auto& [category, text] : entries) {
            const Swatch swatch = swatchOf(category);
            figure_.shapes.emplace_back(
                Box{{at.x(), at.y() - 5, 12, 10}, swatch.fill, swatch.stroke, 2});
            caption(text);
        }
        if (lens_.trace->observed)
            return;
        addBadge(at + QPointF(5, 0), true);
        caption(QObject::tr("known to the adversary"));
    }

    const Lens& lens_;
    std::shared_ptr<const Schedule> schedule_;
    const ScheduleLayout& layout_;
    Figure figure_;
};

} // namespace

Figure scheduleFigure(const Lens& lens) {
    return ScheduleDrawing(lens).draw();
}

} // namespace edhoc::ui
