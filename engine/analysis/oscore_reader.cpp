#include "engine/analysis/oscore_reader.h"

namespace edhoc::analysis {
namespace {

using enum Value;

/// What a one-byte identifier becomes when it is handled as the integer that stands for it.
std::vector<Bytes> misreadingsOf(const Bytes& id) {
    if (id.size() != 1 || id[0] > 0x37)
        return {};
    const int number = id[0] < 0x20 ? id[0] : 0x1f - id[0];
    return {{static_cast<std::uint8_t>(number)}, {static_cast<std::uint8_t>(number + 24)}};
}

} // namespace

OscoreReader::OscoreReader(Knowledge known, bool passed, const capture::KeyRing& ring,
                           std::size_t ordinal)
    : known_(std::move(known)), ring_(ring), ordinal_(ordinal) {
    if (passed && known_.has(OSCORE_Master_Salt))
        proper_ = {known_.at(OSCORE_Master_Secret), known_.at(OSCORE_Master_Salt)};
}

bool OscoreReader::isForward(const capture::Exchange& exchange,
                             const capture::Transaction& transaction) const {
    if (transaction.client == exchange.initiator || transaction.server == exchange.responder)
        return true;
    if (transaction.client == exchange.responder || transaction.server == exchange.initiator)
        return false;
    const auto header = oscore::parseHeader(transaction.request.oscore.value());
    return !header || header->kid != known_.at(C_I);
}

std::vector<const OscoreKeys*> OscoreReader::otherKeys() {
    // Trying them all costs milliseconds, so a long run of noise gets only what has worked.
    constexpr std::size_t maxFailedSearches = 16;
    if (failedSearches_++ >= maxFailedSearches)
        return {};
    if (!others_) {
        others_ = proper_ ? otherExports(known_) : std::vector<OscoreKeys>();
        std::ranges::move(givenExports(known_, ring_, ordinal_), std::back_inserter(*others_));
    }
    std::vector<const OscoreKeys*> all(others_->size());
    std::ranges::transform(*others_, all.begin(), [](const OscoreKeys& keys) { return &keys; });
    return all;
}

std::optional<OscoreReader::Opened> OscoreReader::open(const capture::Exchange& exchange,
                                                       const capture::Transaction& transaction,
                                                       const capture::Part& part) {
    const bool isRequest = &part == &transaction.request;
    const std::optional<oscore::Header> request =
        oscore::parseHeader(transaction.request.oscore.value());
    const std::optional<oscore::Header> own = oscore::parseHeader(part.oscore.value());
    if (!request || !request->kid || !own || whyUnavailable(known_.parameters().suite()))
        return std::nullopt;
    // Each sends under the identifier that its peer chose (RFC 9528, Appendix A.1).
    const bool forward = isForward(exchange, transaction);
    const Bytes& kid = *request->kid;
    const Bytes& initiators = known_.at(C_I);
    // The prefix of a message_3 that may be a stranger's says nothing.
    const capture::Captured* third = exchange.find(MessageKind::Message3);
    const bool isOurs = third != nullptr && third->doubt.empty() && exchange.responderId;
    const Bytes responders = known_.has(C_R) ? known_.at(C_R)
                             : isOurs        ? *exchange.responderId
                                             : kid;
    const Bytes& servers = forward ? initiators : responders;
    const Bytes& clients = forward ? responders : initiators;
    std::vector<Bytes> serverIds{servers};
    if (!isRequest) {
        std::ranges::move(misreadingsOf(servers), std::back_inserter(serverIds));
        serverIds.push_back(own->kid.value_or(clients));
    }
    // Given keys open their traffic beside any session, so they do not show whose it is.
    const bool seemsOurs =
        kid == clients || !exchange.initiator ||
        (exchange.initiator == (forward ? transaction.client : transaction.server) &&
         exchange.responder == (forward ? transaction.server : transaction.client));
    const auto openWith = [&](const OscoreKeys* keys) -> std::optional<Opened> {
        if (!keys->given.empty() && !seemsOurs)
            return std::nullopt;
        for (const std::optional<Bytes>& idContext : idContexts_)
            for (const Bytes& server : serverIds)
                if (auto plaintext =
                        oscore::unprotect({known_.parameters().suite(), keys->secret, keys->salt,
                                           kid, server, idContext},
                                          *request, isRequest ? std::nullopt : own, part.payload))
                    return Opened{std::move(*plaintext), keys, isRequest ? kid : server,
                                  isRequest ? clients : servers};
        return std::nullopt;
    };

    std::optional<Opened> opened = proper_ ? openWith(&*proper_) : std::nullopt;
    for (auto keys = working_.begin(); !opened && keys != working_.end(); ++keys)
        opened = openWith(*keys);
    for (const OscoreKeys* keys : opened ? std::vector<const OscoreKeys*>() : otherKeys())
        if ((opened = openWith(keys))) {
            working_.push_back(keys);
            --failedSearches_;
            break;
        }
    if (constexpr std::size_t maxIdContexts = 8; opened && idContexts_.size() < maxIdContexts)
        idContexts_.insert(request->idContext);
    return opened;
}

} // namespace edhoc::analysis
