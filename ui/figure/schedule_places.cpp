#include "ui/figure/schedule_places.h"

#include "engine/protocol/definition/content.h"

#include "ui/document/lens.h"

#include <set>

namespace edhoc::ui {
namespace {

constexpr int gridColumns = 6;

/// Private keys on top, the chain of PRKs in row 2, and under each PRK what it keys.
std::vector<Place> fixedPlaces(const Parameters& parameters) {
    using enum Value;
    // clang-format off
    std::vector<Place> places{
        {Y, 0, 0},      {X, 1, 0}, {SK_R, 2, 0},                     {SK_I, 4, 0},
        {G_XY, 0, 1},              {G_RX, 2, 1},     {PRK_3m, 3, 1}, {G_IY, 4, 1},
        {PRK_2e, 0, 2},            {PRK_3e2m, 2, 2},                 {PRK_4e3m, 4, 2},
        {KEYSTREAM_2, 0, 3},       {K_3, 2, 3},                      {K_4, 4, 3},
                                   {IV_3, 2, 4},                     {IV_4, 4, 4}};
    const std::vector<Place> rfc{
                      {SALT_3e2m, 1, 2},                        {SALT_4e3m, 3, 2},                        {PRK_out, 5, 2},
                      {MAC_2, 1, 3},                            {MAC_3, 3, 3},                            {PRK_exporter, 5, 3},
                      {Signature_or_MAC_2, 1, 4},               {Signature_or_MAC_3, 3, 4},               {OSCORE_Master_Secret, 5, 4},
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

/// K_3 comes from the PSK, and so moves towards it. What the next handshake needs stands above the
/// session key, and what the last one gave above the PSK.
std::vector<Place> pskPlaces(const Definition& protocol, Lineage lineage) {
    using enum Value;
    // clang-format off
    std::vector<Place> places{
        {Y, 0, 0}, {X, 1, 0},
        {G_XY, 0, 1},                                               {PSK, 4, 1},
        {PRK_2e, 0, 2},       {PRK_3e2m, 2, 2}, {SALT_4e3m, 3, 2},  {PRK_4e3m, 4, 2}, {PRK_out, 5, 2},
        {KEYSTREAM_2, 0, 3},                    {K_3, 3, 3},        {K_4, 4, 3},      {PRK_exporter, 5, 3},
                                                {IV_3, 3, 4},       {IV_4, 4, 4},     {OSCORE_Master_Secret, 5, 4},
        {TH_2, 0, 5},         {TH_3, 2, 5},                         {TH_4, 4, 5},     {OSCORE_Master_Salt, 5, 5}};
    // clang-format on
    for (const auto& [name, column, row] :
         {std::tuple("KEYSTREAM_3A", 2, 3), {"rKID", 5, 0}, {"rPSK", 5, 1}})
        if (const std::optional<Value> value = protocol.find(name))
            places.push_back({*value, column, row});
    if (lineage == Lineage::Resumed)
        places.insert(places.end(),
                      {{PRK_out, 2, 0, true}, {PRK_exporter, 3, 0, true}, {PSK, 4, 0, true}});
    return places;
}

/// The secret is not made of two private keys, so the key and the ciphertext get nodes. The top row
/// encapsulates, and the second decapsulates.
void addKemPlaces(std::vector<Place>& places) {
    std::ranges::find(places, Value::X, &Place::value)->row = 1;
    places.insert(places.end(), {{Value::G_Y, 1, 0}, {Value::G_X, 2, 1}});
}

void addMentions(std::set<Value>& values, const definition::Expression& expression,
                 const Definition& protocol) {
    using Kind = definition::Expression::Kind;
    if (expression.kind == Kind::Name || expression.kind == Kind::Optional)
        if (const std::optional<Value> value = protocol.find(expression.text))
            values.insert(*value);
    for (const definition::Expression& part : expression.parts)
        addMentions(values, part, protocol);
}

/// For each value, those that its lines name and those whose lines name it, in any method.
std::map<Value, std::set<Value>> neighboursIn(const Definition& protocol) {
    std::map<Value, std::set<Value>> neighbours;
    for (const auto& [value, lines] : protocol.content().lines) {
        std::set<Value> named;
        for (const definition::Line* line : std::set(lines.begin(), lines.end()))
            if (line != nullptr && line->place.isUsers())
                addMentions(named, line->body, protocol);
        for (const Value other : named) {
            neighbours[value].insert(other);
            neighbours[other].insert(value);
        }
    }
    return neighbours;
}

Place freePlace(Value value, const std::set<Value>& neighbours, const std::vector<Place>& taken) {
    // A new row makes the whole graph smaller, which is worth a few cells of detour.
    constexpr int newRowCost = 4;
    std::set<std::pair<int, int>> cells;
    std::vector<Place> near;
    for (const Place& place : taken) {
        cells.emplace(place.row, place.column);
        if (neighbours.contains(place.value))
            near.push_back(place);
    }
    const int rows = cells.rbegin()->first + 1;
    std::pair<int, Place> best{std::numeric_limits<int>::max(), {}};
    for (int row = 0; row <= rows; ++row)
        for (int column = 0; column < gridColumns; ++column) {
            // The top row is for private keys.
            int cost = (row == rows ? newRowCost
                        : row == 0  ? 2
                                    : 0) *
                       std::max(1, static_cast<int>(near.size()));
            for (const Place& place : near)
                cost += std::abs(place.column - column) + std::abs(place.row - row);
            if (cost < best.first && !cells.contains({row, column}))
                best = {cost, {value, column, row}};
        }
    return best.second;
}

/// In the order of their numbers, so that one more line at the end moves no node.
void addUsersPlaces(std::vector<Place>& places, const Schedule& schedule) {
    const Definition& protocol = schedule.definition();
    std::map<Value, std::set<Value>> neighbours = neighboursIn(protocol);
    const auto isUsers = [](const definition::Line* line) {
        return line != nullptr && line->place.isUsers();
    };
    for (const auto& [value, lines] : protocol.content().lines) {
        const bool deservesNode =
            definition::isOwn(value) || infoOf(value).category < Category::Identity;
        if (deservesNode && std::ranges::any_of(lines, isUsers) &&
            std::ranges::find(places, value, &Place::value) == places.end())
            places.push_back(freePlace(value, neighbours[value], places));
    }
}

} // namespace

bool isDrawn(Value value, const Schedule& schedule) {
    // Without a signature, the proof is just the MAC.
    for (const Role role : allOf<Role>())
        if (value == valuesOf(role).proof)
            return std::ranges::any_of(schedule.rulesFor(value), [role](const Rule& rule) {
                return rule.direction != Direction::Reading &&
                       !(rule.passThrough && rule.inputs.front() == valuesOf(role).mac);
            });
    return schedule.has(value);
}

std::vector<Place> placesOf(const Schedule& schedule, Lineage lineage) {
    const Definition& protocol = schedule.definition();
    std::vector<Place> places =
        protocol.hasPsk() ? pskPlaces(protocol, lineage) : fixedPlaces(schedule.parameters());
    if (usesKem(schedule.parameters()))
        addKemPlaces(places);
    if (!protocol.isBundled())
        addUsersPlaces(places, schedule);
    std::erase_if(places, [&](const Place& place) {
        return !place.earlier && !isDrawn(place.value, schedule);
    });
    return places;
}

} // namespace edhoc::ui
