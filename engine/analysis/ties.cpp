#include "engine/analysis/ties.h"

namespace edhoc::analysis {
namespace {

using capture::KeyRing;
using enum Value;

/// The anchor whose block has the entry. Blocks start with their anchor or end with it, as the
/// first one of the file shows.
const KeyRing::Clue* anchorOf(std::span<const KeyRing::Clue> anchors, std::size_t entry,
                              std::size_t firstOfItsKind) {
    const auto after = std::ranges::upper_bound(anchors, entry, {}, &KeyRing::Clue::entry);
    const bool anchorLeads = anchors.front().entry <= firstOfItsKind;
    return after == anchors.end() || (anchorLeads && after != anchors.begin()) ? &*(after - 1)
                                                                               : &*after;
}

} // namespace

bool isLogOf(const Bytes& logged, const Bytes& value) {
    constexpr std::size_t longestHead = 3;
    return logged.size() >= value.size() && logged.size() <= value.size() + longestHead &&
           std::equal(value.rbegin(), value.rend(), logged.rbegin());
}

Tie tieOf(const KeyRing& ring, std::size_t entry, const Knowledge& known) {
    const std::optional<Value> name = ring.entries()[entry].name;
    const std::span<const KeyRing::Clue> kin =
        name ? ring.cluesBeside(*name, entry) : std::span<const KeyRing::Clue>();
    std::vector<std::size_t> ours;
    std::vector<std::size_t> foreign;
    bool fileIsOurs = false;
    for (const Value anchor : {X, Y, G_XY, G_X, G_Y, message_1}) {
        const std::span<const KeyRing::Clue> anchors = ring.cluesBeside(anchor, entry);
        // A private key that were this session's would have been found.
        if (anchors.empty() || anchor == name || (!known.has(anchor) && anchor != X && anchor != Y))
            continue;
        const auto isOurs = [&](const KeyRing::Clue& clue) {
            return known.has(anchor) && isLogOf(clue.bytes, known.at(anchor));
        };
        const KeyRing::Clue* own =
            anchorOf(anchors, entry, kin.empty() ? entry : kin.front().entry);
        // A line may have several readings.
        const auto readings =
            std::span(std::ranges::lower_bound(anchors, own->entry, {}, &KeyRing::Clue::entry),
                      std::ranges::upper_bound(anchors, own->entry, {}, &KeyRing::Clue::entry));
        (std::ranges::any_of(readings, isOurs) ? ours : foreign).push_back(own->entry);
        fileIsOurs = fileIsOurs || (known.has(anchor) && ring.isBeside(known.at(anchor), entry));
    }
    // A kind of anchor that only our block has does not reach across the start of another block.
    for (const std::size_t anchor : ours)
        if (std::ranges::none_of(foreign, [&](std::size_t other) {
                return std::min(anchor, entry) < other && other < std::max(anchor, entry);
            }))
            return Tie::Together;
    // Credentials and a PSK that a file has once are for all of its sessions.
    const auto isOnce = [&](Value value) { return ring.cluesBeside(value, entry).size() <= 1; };
    const bool shared =
        fileIsOurs && isOnce(CRED_I) && isOnce(CRED_R) &&
        (name == PSK ? isOnce(PSK) : ring.entries()[entry].kind == capture::ItemKind::Credential);
    return !foreign.empty() && !shared ? Tie::Apart : Tie::Open;
}

} // namespace edhoc::analysis
