#include "ui/figure/diagrams.h"

#include "ui/figure/legend.h"
#include "ui/figure/schedule_layout.h"
#include "ui/figure/schedule_link.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

/// In painting order.
enum class Emphasis { Pending, Hash, Plain, Selected, Parted, Adversary };

/// The value and all that is computed from it.
std::set<Value> consequencesOf(Value value, const Schedule& schedule) {
    std::set<Value> all{value};
    const auto follows = [&](const Rule& rule) {
        return std::ranges::any_of(rule.inputs, [&](Value input) {
            return all.contains(input) &&
                   (!isKeystream(rule.output, schedule) ||
                    (input != Value::PLAINTEXT_2 && input != Value::PLAINTEXT_3));
        });
    };
    for (std::size_t before = 0; std::exchange(before, all.size()) != all.size();)
        for (const Rule& rule : schedule.rules())
            if (rule.direction != Direction::Reading && follows(rule))
                all.insert(rule.output);
    return all;
}

QColor faded(const QColor& colour) {
    const QColor canvas = theme().canvas;
    return {(colour.red() + 4 * canvas.red()) / 5, (colour.green() + 4 * canvas.green()) / 5,
            (colour.blue() + 4 * canvas.blue()) / 5};
}

class ScheduleDrawing {
public:
    explicit ScheduleDrawing(const Lens& lens)
        : lens_(lens), schedule_(lens.schedule()),
          layout_(layoutOf(*schedule_, lens.scope.nodes,
                           lens.trace->resumes ? Lineage::Resumed : Lineage::Alone)) {
        if (lens.trace->parting)
            findParting(*lens.trace->parting);
    }

    Figure draw() && {
        explainColours();
        std::vector<std::pair<Emphasis, const ScheduleEdge*>> edges;
        edges.reserve(layout_.edges.size());
        for (const ScheduleEdge& edge : layout_.edges)
            edges.emplace_back(emphasisOf(edge), &edge);
        std::ranges::sort(edges);
        for (const auto& [emphasis, edge] : edges)
            addEdge(*edge, emphasis);
        for (const QPointF& place : layout_.alternatives)
            figure_.addLabel(place, Qt::AlignHCenter, QObject::tr("or"), TextStyle::Small,
                             theme().muted);
        if (!layout_.earlier.empty())
            addEarlierHandshake(figure_, legend_, layout_, lens_);
        for (const auto& [value, rect] : layout_.nodes)
            addNode(value, rect);

        figure_.size = layout_.size;
        // Room for two lines keeps the graph still while marks come and go.
        figure_.size.rheight() +=
            std::max(legend_.addTo(figure_, layout_.size.height()), 2 * Legend::lineHeight) + 1;
        return std::move(figure_);
    }

private:
    /// The parties may part at a structure such as context_2, which has no node of its own.
    void findParting(Value value) {
        parted_ = consequencesOf(value, *schedule_);
        const auto first = std::ranges::find_if(
            parted_, [this](Value each) { return layout_.nodes.contains(each); });
        if (first != parted_.end())
            firstParted_ = layout_.nodes.contains(value) ? value : *first;
    }

    /// A proof that is simply wrong does not tell where on the way to it the two went apart.
    [[nodiscard]] QString partingText() const {
        const Value value = lens_.trace->parting.value();
        const bool unexplained = lens_.category(value) == Category::Proof &&
                                 schedule_ == Schedule::of(schedule_->parameters());
        return (unexplained ? QObject::tr("the two sides part at %1, or before")
                            : QObject::tr("the two sides part at %1"))
            .arg(lens_.name(value));
    }

    [[nodiscard]] bool isSelected(Value value) const {
        return lens_.selection.value && lens_.isLit(value);
    }

    /// In a comparison, what is equal steps back.
    [[nodiscard]] bool isDimmed(Value value) const {
        return lens_.differences && !lens_.differences->values.empty() &&
               !lens_.differences->values.contains(value);
    }

    [[nodiscard]] bool isAdversarysWay(const ScheduleEdge& edge) const {
        const TracedValue* theirs = lens_.find(Holder::Adversary, edge.to);
        if (theirs == nullptr || theirs->rule == nullptr || !lens_.isSecret(edge.from))
            return false;
        return edge.abridged ? lens_.find(Holder::Adversary, edge.from) != nullptr
                             : contains(sourcesOf(*theirs->rule, *schedule_), edge.from);
    }

    [[nodiscard]] Emphasis emphasisOf(const ScheduleEdge& edge) const {
        if (isDimmed(edge.to))
            return Emphasis::Pending;
        if (isAdversarysWay(edge))
            return Emphasis::Adversary;
        if (isSelected(edge.from) || isSelected(edge.to))
            return Emphasis::Selected;
        if (parted_.contains(edge.from) && parted_.contains(edge.to))
            return Emphasis::Parted;
        const auto isThere = [this](Value value) {
            return lens_.find(value) != nullptr || lens_.isErased(value);
        };
        if (!isThere(edge.from) || !isThere(edge.to))
            return Emphasis::Pending;
        return lens_.category(edge.from) == Category::TranscriptHash ? Emphasis::Hash
                                                                     : Emphasis::Plain;
    }

    void addEdge(const ScheduleEdge& edge, Emphasis emphasis) {
        const Theme& colours = theme();
        // Among a few nodes, a way that is not taken is part of the story.
        const QColor pending = lens_.scope.nodes.empty() ? colours.border : colours.faint;
        const std::array<std::pair<QColor, qreal>, 6> pens{{{pending, 1},
                                                            {colours.faint, 1},
                                                            {colours.muted, 1.3},
                                                            {colours.accent, 1.9},
                                                            {colours.danger, 1.1},
                                                            {colours.danger, 2.3}}};
        const auto& [colour, width] = pens.at(static_cast<std::size_t>(emphasis));
        figure_.shapes.emplace_back(Line{edge.points, colour, width, true, edge.passThrough});
        if (emphasis == Emphasis::Adversary)
            legend_.add(QObject::tr("the adversary's path"), Line{{}, colour, width, true});
        if (!edge.passThrough)
            return;
        legend_.add(QObject::tr("skipped step"), Line{{}, colours.muted, 1.3, true, true});
        const QString note = QObject::tr("unchanged");
        if (edge.points.size() == 2 &&
            std::abs(edge.points[1].x() - edge.points[0].x()) > widthOf(note, TextStyle::Small))
            figure_.addLabel((edge.points[0] + edge.points[1]) / 2 - QPointF(0, 9),
                             Qt::AlignHCenter, note, TextStyle::Small, colours.muted);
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

    void addHalo(Value value, const QRectF& rect) {
        const Theme& colours = theme();
        const QRectF around = rect.adjusted(-2.5, -2.5, 2.5, 2.5);
        if (lens_.isLit(value)) {
            figure_.addRing(rect.adjusted(-1, -1, 1, 1), 6);
            figure_.attention = rect;
        } else if (value == firstParted_) {
            figure_.shapes.emplace_back(Box{around, colours.danger, colours.danger, 7, 2});
        } else if (parted_.contains(value)) {
            const Box halo{around, colours.dangerSoft, colours.danger, 7, 1.2, true};
            figure_.shapes.emplace_back(halo);
        } else if (lens_.differences && lens_.differences->values.contains(value)) {
            figure_.shapes.emplace_back(Box{around, colours.accentSoft, colours.accent, 7, 1.5});
        } else if (lens_.scope.nodes.empty() && isRelated(value)) {
            figure_.shapes.emplace_back(Box{around, colours.accentSoft, colours.accent, 7});
            legend_.add(QObject::tr("next to the selection"),
                        Box{{}, colours.accentSoft, colours.accent});
        }
    }

    [[nodiscard]] QString titleFor(Value value) const {
        const QString title = nodeTitle(value, *schedule_);
        // The first handshake's node has that name too.
        return !layout_.earlier.empty() && (title == "rPSK" || title == "rKID")
                   ? QObject::tr("next %1").arg(title)
                   : lens_.withOwner(value, title);
    }

    void addFace(Value value, const QRectF& rect) {
        const Theme& colours = theme();
        const bool erased = lens_.isErased(value);
        const TracedValue* known = erased ? nullptr : lens_.find(value);
        Swatch swatch = known != nullptr ? swatchOf(lens_.category(value)) : unknownSwatch();
        if (isDimmed(value))
            swatch = {faded(swatch.fill), colours.edge, faded(swatch.stroke)};
        const Box face{rect, swatch.fill, swatch.stroke, 5, 1, known == nullptr};
        figure_.shapes.emplace_back(face);
        const QRectF title =
            figure_.addLabel(rect.center() - QPointF(0, 6.5), Qt::AlignHCenter, titleFor(value),
                             TextStyle::Node, erased ? colours.muted : swatch.text);
        const QPointF below = rect.center() + QPointF(0, 6.5);
        if (erased) {
            figure_.shapes.emplace_back(Line{
                {{title.left() - 7, title.center().y()}, {title.right() + 7, title.center().y()}},
                colours.muted});
            figure_.addLabel(below, Qt::AlignHCenter, QObject::tr("erased"), TextStyle::Small,
                             colours.muted);
            return;
        }
        figure_.addLabel(below, Qt::AlignHCenter,
                         known != nullptr ? lens_.preview(value, known->bytes, 4) : "?",
                         TextStyle::Mono, swatch.text);
        if (known == nullptr)
            legend_.add(QObject::tr("not known"),
                        Box{{}, colours.canvas, colours.edge, 3, 1, true});
    }

    /// Whether the user wrote its line, or that of an input which has no node.
    [[nodiscard]] bool isEdited(Value value) const {
        const auto hidesEdit = [this](Value input) {
            return !layout_.nodes.contains(input) && isUsersLine(input, *schedule_);
        };
        // In a file that stands alone, every line is the user's.
        return !schedule_->definition().baseName().empty() &&
               (isUsersLine(value, *schedule_) ||
                std::ranges::any_of(schedule_->rulesFor(value), [&](const Rule& rule) {
                    return rule.direction != Direction::Reading &&
                           std::ranges::any_of(rule.inputs, hidesEdit);
                }));
    }

    /// Returns what they mean, for the node's tooltip.
    QString addBadges(Value value, const QRectF& rect) {
        const Theme& colours = theme();
        QString meanings;
        const auto add = [&](QPointF centre, Glyph glyph, const QColor& colour,
                             const QString& meaning) {
            figure_.addBadge(centre, glyph, colour);
            legend_.addBadge(meaning, glyph, colour);
            meanings += '\n' + meaning;
        };
        const QPointF left = rect.topLeft() + QPointF(-1, -4);
        if (lens_.find(Holder::Adversary, value) != nullptr && !isDimmed(value))
            add(rect.topRight() + QPointF(1, -4), Glyph::Eye,
                lens_.isSecret(value) ? colours.danger : colours.edge,
                lens_.isSecret(value) ? QObject::tr("known to the adversary")
                                      : QObject::tr("seen, but no secret"));
        if (lens_.differences && lens_.differences->values.contains(value))
            add(left, Glyph::Differs, colours.accent, QObject::tr("differs from the other run"));
        else if (value != firstParted_ && isEdited(value))
            add(left, Glyph::Pencil, colours.accent, QObject::tr("your formula"));
        if (value == firstParted_) {
            add(left, Glyph::Differs, colours.danger, partingText());
            if (figure_.attention.isNull())
                figure_.attention = rect;
        } else if (parted_.contains(value)) {
            const QString meaning = QObject::tr("follows from it");
            legend_.add(meaning, Box{{}, colours.dangerSoft, colours.danger, 3, 1.2, true});
        }
        return meanings;
    }

    void addNode(Value value, const QRectF& rect) {
        addHalo(value, rect);
        addFace(value, rect);
        const QString hint = hintFor(value, lens_) + addBadges(value, rect);
        if (lens_.find(value) != nullptr &&
            contains(lens_.trace->events.at(lens_.step).values, value))
            figure_.fresh.push_back(rect);
        figure_.hotspots.push_back({rect, {value}, std::nullopt, hint});
    }

    void explainColours() {
        const std::array<std::pair<Category, QString>, 6> entries{
            {{Category::PrivateKey, schedule_->has(Value::PSK)
                                        ? QObject::tr("private or shared key")
                                        : QObject::tr("private key")},
             {Category::DhSecret, usesKem(schedule_->parameters()) ? QObject::tr("KEM secret")
                                                                   : QObject::tr("DH secret")},
             {Category::Prk, QObject::tr("PRK")},
             {Category::Key, QObject::tr("key")},
             {Category::Proof, QObject::tr("proof")},
             {Category::TranscriptHash, QObject::tr("transcript hash")}}};
        for (const auto& entry : entries) {
            const Swatch swatch = swatchOf(entry.first);
            if (std::ranges::any_of(layout_.nodes, [&](const auto& node) {
                    return lens_.category(node.first) == entry.first;
                }))
                legend_.add(entry.second, Box{{}, swatch.fill, swatch.stroke});
        }
    }

    const Lens& lens_;
    std::shared_ptr<const Schedule> schedule_;
    ScheduleLayout layout_;
    /// In a capture, the values that rest on a mistake, and the first node among them.
    std::set<Value> parted_;
    std::optional<Value> firstParted_;
    Legend legend_;
    Figure figure_;
};

} // namespace

Figure scheduleFigure(const Lens& lens) {
    return ScheduleDrawing(lens).draw();
}

} // namespace edhoc::ui
