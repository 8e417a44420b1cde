#include "ui/figure/schedule_layout.h"

#include "ui/figure/edge_router.h"
#include "ui/strings.h"
#include "ui/theme/theme.h"

namespace edhoc::ui {
namespace {

using enum Value;

struct Place {
    Value value;
    int column, row;
};

constexpr int columns = 6;
constexpr qreal margin = 16;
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

void addEdges(ScheduleLayout& layout, const Schedule& schedule) {
    for (const Rule& rule : schedule.rules())
        for (const Value source : sourcesOf(rule, schedule)) {
            const auto same = [&](const ScheduleEdge& edge) {
                return edge.from == source && edge.to == rule.output;
            };
            if (layout.nodes.contains(source) && layout.nodes.contains(rule.output) &&
                std::ranges::none_of(layout.edges, same))
                layout.edges.push_back({source, rule.output, {}, rule.passThrough});
        }
    // The spine first, then the short edges, and those from transcript hashes last.
    std::ranges::stable_sort(layout.edges, {}, [&](const ScheduleEdge& edge) {
        const QPointF way = layout.nodes.at(edge.to).center() - layout.nodes.at(edge.from).center();
        return std::tuple(infoOf(edge.from).category == Category::TranscriptHash,
                          !qFuzzyIsNull(way.y()), way.manhattanLength());
    });
}

ScheduleLayout makeLayout(const Schedule& schedule) {
    const bool draft = schedule.parameters().isDraft();
    const int rows = draft ? 7 : 6;
    const qreal rowGap = draft ? 13 : 22;
    const qreal width = std::ceil(std::max(widthOf("KEYSTREAM_2", TextStyle::Node),
                                           widthOf("OSCORE secret", TextStyle::Node))) +
                        8;
    const auto cell = [&](int column, int row) {
        return QRectF(margin + column * (width + columnGap),
                      margin + row * (nodeHeight + rowGap) + (row > 0 ? 22 - rowGap : 0), width,
                      nodeHeight);
    };
    ScheduleLayout layout;
    layout.size = {cell(columns - 1, 0).right() + margin, cell(0, rows - 1).bottom() + 12};
    for (const Place& place : placesOf(schedule.parameters()))
        if (isDrawn(place.value, schedule))
            layout.nodes[place.value] = cell(place.column, place.row);
    addEdges(layout, schedule);

    std::vector<qreal> xs{margin - 10};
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

const ScheduleLayout& layoutOf(const Schedule& schedule) {
    // By the shape of the rules, since a mistake changes that too.
    static std::map<std::pair<Method, std::vector<Value>>, ScheduleLayout> layouts;
    std::pair key(schedule.parameters().method, std::vector<Value>());
    for (const Rule& rule : schedule.rules()) {
        key.second.push_back(rule.output);
        key.second.insert(key.second.end(), rule.inputs.begin(), rule.inputs.end());
    }
    auto found = layouts.find(key);
    if (found == layouts.end())
        found = layouts.emplace(key, makeLayout(schedule)).first;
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
