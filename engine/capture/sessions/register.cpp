#include "engine/capture/sessions/register.h"

#include "engine/protocol/conventions.h"
#include "engine/protocol/decoding.h"
#include "engine/protocol/definition/definition.h"

namespace edhoc::capture {
namespace {

/// Peers serve their sessions in the order of arrival or against it, so both ends of a long list
/// are taken. Returns whether any were left out.
template <typename Map>
bool addFromBothEnds(const Map& map, const typename Map::key_type& key, std::size_t count,
                     std::vector<std::size_t>& found) {
    const auto entry = map.find(key);
    if (entry == map.end())
        return false;
    auto oldest = entry->second.begin();
    auto pastNewest = entry->second.lower_bound(count);
    for (std::size_t taken = 0; taken < maxRivals && oldest != pastNewest; ++taken)
        if (const std::size_t index = taken % 2 == 0 ? *--pastNewest : *oldest++;
            !contains(found, index))
            found.push_back(index);
    return oldest != pastNewest;
}

} // namespace

std::size_t Register::open(Exchange exchange, bool forward) {
    exchanges_.push_back(std::move(exchange));
    filed_.push_back({forward});
    return exchanges_.size() - 1;
}

std::vector<Register::Sessions*> Register::listsOf(std::size_t index) {
    const Filed& filed = filed_[index];
    if (!filed.stage)
        return {};
    const Exchange& exchange = exchanges_[index];
    const Hosts hosts = std::minmax(exchange.initiator->address, exchange.responder->address);
    Index& lists = indices_[*filed.stage];
    std::vector<Sessions*> all{
        &lists.byPorts[std::minmax(*exchange.initiator, *exchange.responder)],
        &lists.byHosts[hosts]};
    // Either party may be the server of OSCORE.
    for (const bool responders : {true, false})
        if (const std::optional<Bytes>& id = responders ? filed.responderId : filed.initiatorId;
            id && (responders == filed.forward || filed.stage == Stage::Established))
            all.push_back(&lists.byId[{hosts, *id}]);
    return all;
}

void Register::update(std::size_t index) {
    for (Sessions* list : listsOf(index))
        list->erase(index);
    const Exchange& exchange = exchanges_[index];
    Filed& filed = filed_[index];
    const bool hasThird = exchange.find(MessageKind::Message3) != nullptr;
    const std::optional<MessageKind> next = exchange.next();
    // message_4 is optional, so a session that may still get one is filed as established.
    filed.stage = hasThird ? std::optional(Stage::Established)
                  : next && filed.forward == (next == MessageKind::Message3)
                      ? std::optional(Stage::AwaitsRequest)
                      : std::nullopt;
    if (!filed.initiatorId || exchange.revision == Revision::Draft00) {
        const DecodedMessage1 offer =
            decodeMessage1(exchange.messages.front().bytes, exchange.profile());
        if (const Field* id = findField(offer.fields, Value::C_I))
            filed.initiatorId = id->content;
    }
    if (!filed.responderId && filed.stage && responderIdOf_ && exchange.messages.size() > 1)
        filed.responderId = responderIdOf_(exchange);
    if (!filed.responderId)
        filed.responderId = exchange.responderId;
    for (Sessions* list : listsOf(index))
        list->insert(index);
}

Register::Candidate Register::describe(std::size_t index, const Transaction& transaction,
                                       const std::optional<Bytes>& id) const {
    const Exchange& exchange = exchanges_[index];
    const Filed& filed = filed_[index];
    // Between two ports of one host, only the ports tell who is who.
    const bool forward = exchange.responder == transaction.server ||
                         (exchange.initiator != transaction.server &&
                          (exchange.initiator == transaction.client ||
                           (exchange.responder != transaction.client &&
                            exchange.responder->address == transaction.server.address)));
    const std::optional<Bytes>& theirs = forward ? filed.responderId : filed.initiatorId;
    Candidate candidate{.index = index,
                        .forward = forward,
                        .samePorts = std::minmax(*exchange.initiator, *exchange.responder) ==
                                     std::minmax(transaction.client, transaction.server)};
    if (id && theirs)
        candidate.sameId =
            theirs == id ||
            encodeIdentifier(*theirs, definitionOf(exchange.profile()).conventions()) == id;
    return candidate;
}

Register::Candidates Register::find(Stage stage, const Transaction& transaction,
                                    const std::optional<Bytes>& id, std::size_t count) const {
    const auto lists = indices_.find(stage);
    if (lists == indices_.end())
        return {};
    const Hosts hosts = std::minmax(transaction.client.address, transaction.server.address);
    std::vector<std::size_t> found;
    const bool portsCut = addFromBothEnds(
        lists->second.byPorts, std::minmax(transaction.client, transaction.server), count, found);
    const bool hasPorts = !found.empty();
    const bool idsCut = id && addFromBothEnds(lists->second.byId, {hosts, *id}, count, found);
    if (found.empty())
        addFromBothEnds(lists->second.byHosts, hosts, count, found);

    Candidates candidates{.list = {}, .cut = hasPorts ? portsCut && (idsCut || !id) : idsCut};
    candidates.list.reserve(found.size());
    for (const std::size_t index : found)
        candidates.list.push_back(describe(index, transaction, id));
    std::ranges::stable_sort(candidates.list, std::greater(), [](const Candidate& candidate) {
        return std::tuple(candidate.sameId != false, candidate.samePorts, candidate.sameId == true);
    });
    return candidates;
}

} // namespace edhoc::capture
