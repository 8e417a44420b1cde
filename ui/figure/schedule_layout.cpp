#include "ui/figure/schedule_layout.h"

#include "engine/protocol/definition/content.h"
#include "ui/document/lens.h"
#include "ui/figure/edge_router.h"
#include "ui/strings.h"
#include "ui/theme/theme.h"

#include <set>

namespace edhoc::ui {
namespace {

using enum Value;

constexpr qreal margin = 16;
constexpr qreal minWidth = 320;
constexpr qreal nodeHeight = 32;
constexpr qreal columnGap = 27;

/// Numbers the columns, or the rows, that are in use from 0 on.
void closeGaps(std::vector<Place>& places, int Place::*coordinate) {
    std::set<int> used;
    for (const Place& place : places)
        used.insert(place.*coordinate);
    for (Place& place : places)
        place.*coordinate =
            static_cast<int>(std::distance(used.begin(), used.find(place.*coordinate)));
}

std::vector<Place> chosenPlaces(const Schedule& schedule, const std::vector<Value>& only,
                                Lineage lineage) {
    std::vector<Place> all = placesOf(schedule, lineage);
    std::vector<Place> chosen = all;
    std::erase_if(chosen, [&](const Place& place) {
        return !contains(only, place.earlier ? PSK : place.value);
    });
    if (chosen.empty())
        return all;
    closeGaps(chosen, &Place::column);
    closeGaps(chosen, &Place::row);
    return chosen;
}

/// Finds the edges into one node, through the values that are not drawn.
class EdgeFinder {
public:
    EdgeFinder(ScheduleLayout& layout, const Schedule& schedule, Value to)
        : layout_(layout), schedule_(schedule), to_(to) {}

    /// Past a message or a plaintext, which nearly all goes into, only the user's values count.
    enum class Sources { All, Own };

    void follow(Value via, Sources wanted) {
        if (!followed_.emplace(via, wanted).second)
            return;
        for (const Rule& rule : schedule_.rulesFor(via))
            if (rule.direction != Direction::Reading)
                for (const Value source : sourcesOf(rule, schedule_))
                    meet(source, rule, wanted);
    }

private:
    void meet(Value source, const Rule& rule, Sources wanted) {
        const Definition& protocol = schedule_.definition();
        const Category category = protocol.infoOf(source).category;
        // As with Diffie-Hellman, their way into the transcript is not drawn.
        if ((source == G_X || source == G_Y) && to_ != G_Y && to_ != G_XY)
            return;
        if (layout_.nodes.contains(source)) {
            if (source != to_ && (wanted == Sources::All || definition::isOwn(source)) &&
                joined_.insert(source).second)
                layout_.edges.push_back({.from = source,
                                         .to = to_,
                                         .points = {},
                                         .passThrough = rule.passThrough && rule.output == to_,
                                         .abridged = rule.output != to_});
        } else if (category == Category::Prk || category == Category::Key) {
            follow(source, wanted);
        } else if (!protocol.isBundled() && !isKeystream(to_, schedule_)) {
            follow(source, Sources::Own);
        }
    }

    ScheduleLayout& layout_;
    const Schedule& schedule_;
    Value to_;
    std::set<std::pair<Value, Sources>> followed_;
    std::set<Value> joined_;
};

void addEdges(ScheduleLayout& layout, const Schedule& schedule) {
    for (const auto& [value, rect] : layout.nodes)
        EdgeFinder(layout, schedule, value).follow(value, EdgeFinder::Sources::All);
    // The spine first, then the short edges, and those from transcript hashes last.
    std::ranges::stable_sort(layout.edges, {}, [&](const ScheduleEdge& edge) {
        const QPointF way = layout.nodes.at(edge.to).center() - layout.nodes.at(edge.from).center();
        return std::tuple(schedule.definition().infoOf(edge.from).category ==
                              Category::TranscriptHash,
                          !qFuzzyIsNull(way.y()), way.manhattanLength());
    });
}

/// Routing takes long, and most toggles and keystrokes leave the graph as it is.
void routeEdges(ScheduleLayout& layout, const std::vector<qreal>& xs,
                const std::vector<qreal>& ys) {
    constexpr std::size_t maxRemembered = 64;
    static std::map<std::vector<qreal>, std::vector<QPolygonF>> remembered;
    std::vector<QRectF> boxes;
    std::map<Value, std::size_t> index;
    std::vector<qreal> shape{xs.back(), ys.back(), static_cast<qreal>(layout.nodes.size())};
    for (const auto& [value, rect] : layout.nodes) {
        index[value] = boxes.size();
        boxes.push_back(rect);
        shape.insert(shape.end(), {rect.x(), rect.y()});
    }
    for (const auto& [value, rect] : layout.earlier) {
        boxes.push_back(rect);
        shape.insert(shape.end(), {rect.x(), rect.y()});
    }
    for (const ScheduleEdge& edge : layout.edges)
        shape.insert(shape.end(), {static_cast<qreal>(index.at(edge.from)),
                                   static_cast<qreal>(index.at(edge.to))});
    if (!remembered.contains(shape)) {
        if (remembered.size() == maxRemembered)
            remembered.clear();
        EdgeRouter router(xs, ys, boxes);
        std::vector<QPolygonF>& ways = remembered[shape];
        for (const ScheduleEdge& edge : layout.edges)
            ways.push_back(router.route(index.at(edge.from), index.at(edge.to)));
    }
    const std::vector<QPolygonF>& ways = remembered.at(shape);
    for (std::size_t i = 0; i < ways.size(); ++i)
        layout.edges[i].points = ways[i];
}

qreal nodeWidth() {
    static const qreal width = std::ceil(std::max(widthOf("KEYSTREAM_2A", TextStyle::Node),
                                                  widthOf("OSCORE secret", TextStyle::Node))) +
                               8;
    return width;
}

/// Without the chain of PRKs, each secret can stand under and between its two keys. The columns
/// are half a node wide. Empty unless all of `only` have a place here.
std::vector<Place> overviewPlaces(const Schedule& schedule, const std::vector<Value>& only) {
    // clang-format off
    std::vector<Place> places{
        {SK_R, 0, 0},   {X, 2, 0},       {Y, 4, 0},   {SK_I, 6, 0},
               {G_RX, 1, 1},   {G_XY, 3, 1},    {G_IY, 5, 1}, {PSK, 5, 1},
               {MAC_2, 1, 2},  {PRK_out, 3, 2}, {MAC_3, 5, 2}};
    // clang-format on
    std::erase_if(places, [&](const Place& place) {
        return !contains(only, place.value) || !isDrawn(place.value, schedule);
    });
    if (places.size() != only.size())
        return {};
    closeGaps(places, &Place::row);
    return places;
}

/// Its edges are straight.
ScheduleLayout makeOverview(const Schedule& schedule, const std::vector<Place>& places) {
    constexpr qreal rowPitch = nodeHeight + 44;
    const qreal width = nodeWidth();
    const qreal pitch = (width + 14) / 2;
    const auto [first, last] = std::ranges::minmax(places, {}, &Place::column);
    const qreal span = pitch * (last.column - first.column) + width;
    const qreal side = std::max(margin, (minWidth - span) / 2);
    ScheduleLayout layout;
    layout.size = {span + 2 * side, margin + rowPitch * places.back().row + nodeHeight + 16};
    for (const Place& place : places)
        layout.nodes[place.value] = {side + pitch * (place.column - first.column),
                                     margin + rowPitch * place.row, width, nodeHeight};
    addEdges(layout, schedule);
    std::map<Value, int> recipes;
    for (ScheduleEdge& edge : layout.edges) {
        const QRectF& from = layout.nodes.at(edge.from);
        const QRectF& to = layout.nodes.at(edge.to);
        const qreal aside = std::clamp((to.center().x() - from.center().x()) / 4, -30.0, 30.0);
        edge.points = {{from.center().x() + aside, from.bottom()},
                       {to.center().x() - aside, to.top() - 2}};
        if (schedule.definition().infoOf(edge.to).category == Category::DhSecret &&
            ++recipes[edge.to] == 2)
            layout.alternatives.emplace_back(to.center().x(), to.top() - 25);
    }
    return layout;
}

} // namespace

ScheduleLayout layoutOf(const Schedule& schedule, const std::vector<Value>& only, Lineage lineage) {
    if (const std::vector<Place> overview = overviewPlaces(schedule, only);
        !overview.empty() && lineage == Lineage::Alone)
        return makeOverview(schedule, overview);
    const std::vector<Place> places = chosenPlaces(schedule, only, lineage);
    const int columns = std::ranges::max(places, {}, &Place::column).column + 1;
    const int rows = std::ranges::max(places, {}, &Place::row).row + 1;
    const qreal rowGap = schedule.parameters().isDraft() && rows > 6 ? 13 : 22;
    const qreal width = nodeWidth();
    // A few nodes stand in the middle of a figure that is wide enough for its legend.
    const qreal side = std::max(margin, (minWidth - columns * (width + columnGap) + columnGap) / 2);
    // The earlier handshake's nodes have a title.
    const qreal top = margin + (std::ranges::any_of(places, &Place::earlier) ? 12 : 0);
    const auto cell = [&](int column, int row) {
        return QRectF(side + column * (width + columnGap),
                      top + row * (nodeHeight + rowGap) + (row > 0 ? 22 - rowGap : 0), width,
                      nodeHeight);
    };
    ScheduleLayout layout;
    layout.size = {cell(columns - 1, 0).right() + side, cell(0, rows - 1).bottom() + 12};
    for (const Place& place : places)
        (place.earlier ? layout.earlier : layout.nodes)[place.value] =
            cell(place.column, place.row);
    addEdges(layout, schedule);

    std::vector<qreal> xs{side - 10};
    for (int column = 0; column < columns; ++column) {
        const QRectF box = cell(column, 0);
        xs.insert(xs.end(), {box.center().x() - 22, box.center().x(), box.center().x() + 22,
                             box.right() + 10});
        if (column + 1 < columns)
            xs.push_back(box.right() + columnGap - 10);
    }
    std::vector<qreal> ys{top - 10};
    for (int row = 0; row < rows; ++row) {
        const QRectF box = cell(0, row);
        ys.insert(ys.end(), {box.center().y() - 9, box.center().y(), box.center().y() + 9,
                             row + 1 < rows ? (box.bottom() + cell(0, row + 1).top()) / 2
                                            : box.bottom() + 8});
    }
    routeEdges(layout, xs, ys);
    return layout;
}

std::vector<Value> sourcesOf(const Rule& rule, const Schedule& schedule) {
    constexpr std::array structures{context_2, context_3,       A_2m,
                                    A_3m,      Sig_structure_2, Sig_structure_3};
    std::vector<Value> sources;
    for (const Value input : rule.inputs) {
        const std::span<const Rule> rules = schedule.rulesFor(input);
        const auto packing = std::ranges::find_if(
            rules, [](const Rule& each) { return each.direction != Direction::Reading; });
        const std::vector<Value> parts = contains(structures, input) && packing != rules.end()
                                             ? sourcesOf(*packing, schedule)
                                             : std::vector{input};
        sources.insert(sources.end(), parts.begin(), parts.end());
    }
    return sources;
}

bool isKeystream(Value value, const Schedule& schedule) {
    return value == KEYSTREAM_2 || value == schedule.definition().find("KEYSTREAM_3A");
}

QString nodeTitle(Value value, const Schedule& schedule) {
    const Method method = schedule.parameters().method;
    std::map<std::string, const char*> titles{
        {"Signature_or_MAC_2", signs(method, Role::Responder) ? "Signature_2" : "Sig_or_MAC_2"},
        {"Signature_or_MAC_3", signs(method, Role::Initiator) ? "Signature_3" : "Sig_or_MAC_3"},
        {"OSCORE_Master_Secret", "OSCORE secret"},
        {"OSCORE_Master_Salt", "OSCORE salt"}};
    if (usesKem(schedule.parameters()))
        titles.insert({{"X", "X, for Decaps"},
                       {"Y", "Y, for Encaps"},
                       {"G_X", "G_X, KEM key"},
                       {"G_Y", "G_Y, ciphertext"}});
    const std::string name = schedule.definition().nameOf(value);
    const QString whole = titles.contains(name) ? titles.at(name) : qs(name);
    // Names that are alike mostly differ at their ends.
    QString title = whole;
    const qreal room = nodeWidth() - 6;
    for (qsizetype kept = whole.size() - 1; widthOf(title, TextStyle::Node) > room; --kept)
        title = whole.left(kept - kept / 3) + u'…' + whole.right(kept / 3);
    return title;
}

bool isUsersLine(Value value, const Schedule& schedule) {
    const definition::Line* line =
        schedule.definition().content().lineOf(value, schedule.parameters().method);
    return line != nullptr && line->place.isUsers();
}

} // namespace edhoc::ui
