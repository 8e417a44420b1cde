#include "ui/figure/schedule_layout.h"

#include "ui/figure/edge_router.h"
#include "ui/strings.h"
#include "ui/theme/theme.h"

#include <set>

namespace edhoc::ui {
namespace {

using enum Value;

struct Place {
    Value value;
    int column, row;
};

constexpr qreal margin = 16;
constexpr qreal minWidth = 320;
constexpr qreal nodeHeight = 32;
constexpr qreal columnGap = 27;

/// Private keys on top, the chain of PRKs in row 2, and under each PRK what it keys.
std::vector<Place> placesOf(const Parameters& parameters) {
    // clang-format off
    std::vector<Place> places{
        {Y, 0, 0},      {X, 1, 0}, {SK_R, 2, 0},                     {SK_I, 4, 0},
        {G_XY, 0, 1},              {G_RX, 2, 1},     {PRK_3m, 3, 1}, {G_IY, 4, 1},
        {PRK_2e, 0, 2},            {PRK_3e2m, 2, 2},                 {PRK_4e3m, 4, 2},
        {KEYSTREAM_2, 0, 3},       {K_3, 2, 3},
                                   {IV_3, 2, 4}};
    const std::vector<Place> rfc{
                      {SALT_3e2m, 1, 2},                        {SALT_4e3m, 3, 2},                        {PRK_out, 5, 2},
                      {MAC_2, 1, 3},                            {MAC_3, 3, 3},              {K_4, 4, 3},  {PRK_exporter, 5, 3},
                      {Signature_or_MAC_2, 1, 4},               {Signature_or_MAC_3, 3, 4}, {IV_4, 4, 4}, {OSCORE_Master_Secret, 5, 4},
        {TH_2, 0, 5},                             {TH_3, 2, 5},                             {TH_4, 4, 5}, {OSCORE_Master_Salt, 5, 5}};
    const std::vector<Place> draft{
                      {K_2m, 1, 3},                             {K_3m, 3, 3},               {OSCORE_Master_Secret, 5, 3},
                      {IV_2m, 1, 4},                            {IV_3m, 3, 4},              {OSCORE_Master_Salt, 5, 4},
        {Signature_or_MAC_2, 0, 5}, {MAC_2, 1, 5},              {MAC_3, 3, 5}, {Signature_or_MAC_3, 4, 5},
        {TH_2, 0, 6},                             {TH_3, 2, 6},                {TH_4, 4, 6}};
    // clang-format on
    const std::vector<Place>& rest = parameters.isDraft() ? draft : rfc;
    places.insert(places.end(), rest.begin(), rest.end());
    return places;
}

bool isDrawn(Value value, const Schedule& schedule) {
    for (const Role role : allOf<Role>())
        if (value == valuesOf(role).proof)
            return signs(schedule.parameters().method, role);
    return schedule.has(value);
}

/// Numbers the columns, or the rows, that are in use from 0 on.
void closeGaps(std::vector<Place>& places, int Place::*coordinate) {
    std::set<int> used;
    for (const Place& place : places)
        used.insert(place.*coordinate);
    for (Place& place : places)
        place.*coordinate =
            static_cast<int>(std::distance(used.begin(), used.find(place.*coordinate)));
}

std::vector<Place> drawnPlaces(const Schedule& schedule, const std::vector<Value>& only) {
    std::vector<Place> all = placesOf(schedule.parameters());
    std::erase_if(all, [&](const Place& place) { return !isDrawn(place.value, schedule); });
    std::vector<Place> chosen = all;
    std::erase_if(chosen, [&](const Place& place) { return !contains(only, place.value); });
    if (chosen.empty())
        return all;
    closeGaps(chosen, &Place::column);
    closeGaps(chosen, &Place::row);
    return chosen;
}

/// Adds the edges into `to` from what `via` is made of, through the keys that are not drawn.
void addEdgesInto(ScheduleLayout& layout, const Schedule& schedule, Value to, Value via) {
    for (const Rule& rule : schedule.rulesFor(via))
        for (const Value source : sourcesOf(rule, schedule)) {
            const auto same = [&](const ScheduleEdge& edge) {
                return edge.from == source && edge.to == to;
            };
            const Category category = infoOf(source).category;
            if (!layout.nodes.contains(source)) {
                if (category == Category::Prk || category == Category::Key)
                    addEdgesInto(layout, schedule, to, source);
            } else if (source != to && std::ranges::none_of(layout.edges, same)) {
                layout.edges.push_back({.from = source,
                                        .to = to,
                                        .points = {},
                                        .passThrough = rule.passThrough && via == to,
                                        .abridged = via != to});
            }
        }
}

void addEdges(ScheduleLayout& layout, const Schedule& schedule) {
    for (const auto& [value, rect] : layout.nodes)
        addEdgesInto(layout, schedule, value, value);
    // The spine first, then the short edges, and those from transcript hashes last.
    std::ranges::stable_sort(layout.edges, {}, [&](const ScheduleEdge& edge) {
        const QPointF way = layout.nodes.at(edge.to).center() - layout.nodes.at(edge.from).center();
        return std::tuple(infoOf(edge.from).category == Category::TranscriptHash,
                          !qFuzzyIsNull(way.y()), way.manhattanLength());
    });
}

qreal nodeWidth() {
    return std::ceil(std::max(widthOf("KEYSTREAM_2", TextStyle::Node),
                              widthOf("OSCORE secret", TextStyle::Node))) +
           8;
}

/// Without the chain of PRKs, each secret can stand under and between its two keys. The columns
/// are half a node wide. Empty unless all of `only` have a place here.
std::vector<Place> overviewPlaces(const Schedule& schedule, const std::vector<Value>& only) {
    // clang-format off
    std::vector<Place> places{
        {SK_R, 0, 0},   {X, 2, 0},       {Y, 4, 0},   {SK_I, 6, 0},
               {G_RX, 1, 1},   {G_XY, 3, 1},    {G_IY, 5, 1},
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
        if (infoOf(edge.to).category == Category::DhSecret && ++recipes[edge.to] == 2)
            layout.alternatives.emplace_back(to.center().x(), to.top() - 25);
    }
    return layout;
}

ScheduleLayout makeLayout(const Schedule& schedule, const std::vector<Value>& only) {
    if (const std::vector<Place> overview = overviewPlaces(schedule, only); !overview.empty())
        return makeOverview(schedule, overview);
    const std::vector<Place> places = drawnPlaces(schedule, only);
    const int columns = std::ranges::max(places, {}, &Place::column).column + 1;
    const int rows = std::ranges::max(places, {}, &Place::row).row + 1;
    const qreal rowGap = rows > 6 ? 13 : 22;
    const qreal width = nodeWidth();
    // A few nodes stand in the middle of a figure that is wide enough for its legend.
    const qreal side = std::max(margin, (minWidth - columns * (width + columnGap) + columnGap) / 2);
    const auto cell = [&](int column, int row) {
        return QRectF(side + column * (width + columnGap),
                      margin + row * (nodeHeight + rowGap) + (row > 0 ? 22 - rowGap : 0), width,
                      nodeHeight);
    };
    ScheduleLayout layout;
    layout.size = {cell(columns - 1, 0).right() + side, cell(0, rows - 1).bottom() + 12};
    for (const Place& place : places)
        layout.nodes[place.value] = cell(place.column, place.row);
    addEdges(layout, schedule);

    std::vector<qreal> xs{side - 10};
    for (int column = 0; column < columns; ++column) {
        const QRectF box = cell(column, 0);
        xs.insert(xs.end(), {box.center().x() - 22, box.center().x(), box.center().x() + 22,
                             box.right() + 10});
        if (column + 1 < columns)
            xs.push_back(box.right() + columnGap - 10);
    }
    std::vector<qreal> ys{margin - 10};
    for (int row = 0; row < rows; ++row) {
        const QRectF box = cell(0, row);
        ys.insert(ys.end(), {box.center().y() - 9, box.center().y(), box.center().y() + 9,
                             row + 1 < rows ? (box.bottom() + cell(0, row + 1).top()) / 2
                                            : box.bottom() + 8});
    }
    std::vector<QRectF> boxes;
    std::map<Value, std::size_t> index;
    for (const auto& [value, rect] : layout.nodes) {
        index[value] = boxes.size();
        boxes.push_back(rect);
    }
    EdgeRouter router(xs, ys, boxes);
    for (ScheduleEdge& edge : layout.edges)
        edge.points = router.route(index.at(edge.from), index.at(edge.to));
    return layout;
}

} // namespace

const ScheduleLayout& layoutOf(const Schedule& schedule, const std::vector<Value>& only) {
    // By the shape of the rules, since a mistake changes that too.
    using Key = std::tuple<Method, std::vector<Value>, std::vector<Value>>;
    static std::map<Key, ScheduleLayout> layouts;
    std::vector<Value> shape;
    for (const Rule& rule : schedule.rules()) {
        shape.push_back(rule.output);
        shape.insert(shape.end(), rule.inputs.begin(), rule.inputs.end());
    }
    const Key key(schedule.parameters().method, std::move(shape), only);
    auto found = layouts.find(key);
    if (found == layouts.end())
        found = layouts.emplace(key, makeLayout(schedule, only)).first;
    return found->second;
}

std::vector<Value> sourcesOf(const Rule& rule, const Schedule& schedule) {
    constexpr std::array structures{context_2, context_3,       A_2m,
                                    A_3m,      Sig_structure_2, Sig_structure_3};
    std::vector<Value> sources;
    for (const Value input : rule.inputs) {
        const std::vector<Value> parts = contains(structures, input)
                                             ? sourcesOf(schedule.rulesFor(input).front(), schedule)
                                             : std::vector{input};
        sources.insert(sources.end(), parts.begin(), parts.end());
    }
    return sources;
}

QString nodeTitle(Value value, Revision revision) {
    switch (value) {
    case Signature_or_MAC_2:
        return "Signature_2";
    case Signature_or_MAC_3:
        return "Signature_3";
    case OSCORE_Master_Secret:
        return "OSCORE secret";
    case OSCORE_Master_Salt:
        return "OSCORE salt";
    default:
        return qs(nameOf(value, revision));
    }
}

} // namespace edhoc::ui
