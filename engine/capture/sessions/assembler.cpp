#include "engine/capture/sessions/assembler.h"

#include "engine/capture/sessions/shapes.h"
#include "engine/oscore/context.h"
#include "engine/protocol/decoding.h"

namespace edhoc::capture {
namespace {

using enum MessageKind;

/// How far back a request may reach among the sessions of one pair of hosts.
constexpr std::size_t lookBack = 1024;

class Assembler {
public:
    explicit Assembler(const ResponderIdOf& responderIdOf) : responderIdOf_(responderIdOf) {}

    void add(const Transaction& transaction) {
        const Bytes& payload = transaction.request.payload;
        if (transaction.request.oscore)
            addProtected(transaction);
        else if (payload.empty())
            startReverse(transaction);
        else if (payload[0] == message1Prefix || looksLikeMessage1(payload))
            startForward(transaction);
        else
            proceed(transaction);
    }

    Assembly finish() && {
        // draft-00 has neither prefixes nor these Content-Formats.
        for (Exchange& exchange : result_.exchanges)
            if (exchange.revision == Revision::Draft00)
                std::erase_if(exchange.findings, [](const Finding& finding) {
                    return finding.id != "ambiguous-session";
                });
        return std::move(result_);
    }

private:
    Exchange& open(const Endpoint& initiator, const Endpoint& responder) {
        byHosts_[std::minmax(initiator.address, responder.address)].push_back(
            result_.exchanges.size());
        result_.exchanges.push_back(
            {.messages = {}, .initiator = initiator, .responder = responder});
        return result_.exchanges.back();
    }

    static void take(Exchange& exchange, const Part& part, Bytes message, bool isRequest) {
        const bool prefixed = message.size() < part.payload.size();
        exchange.append(std::move(message), part.place);
        const MessageKind kind = exchange.messages.back().kind;
        if (isRequest && !prefixed)
            exchange.findings.push_back(
                {"missing-prefix", Severity::Warning, kind,
                 cat("The CoAP request lacks the ",
                     kind == Message1 ? "f5" : "connection identifier",
                     " that belongs in front of the message (RFC 9528, Appendix A.2).")});
        const std::uint32_t proper = isRequest ? coap::prefixedEdhocFormat : coap::edhocFormat;
        if (part.contentFormat && part.contentFormat != proper)
            exchange.findings.push_back({"wrong-content-format", Severity::Warning, kind,
                                         cat("The Content-Format is ", *part.contentFormat,
                                             ", not ", proper, " (RFC 9528, Appendix A.2).")});
        else if (!part.contentFormat && kind == Message1)
            exchange.findings.push_back(
                {"no-content-format", Severity::Note, kind,
                 "There is no Content-Format, so Wireshark will not dissect it."});
    }

    static void takeResponse(Exchange& exchange, const Transaction& transaction) {
        const std::optional<Part>& response = transaction.response;
        if (!response)
            return;
        if (response->code >= coap::badRequest && !looksLikeLaterMessage(response->payload) &&
            !isErrorMessage(response->payload, Revision::Draft00)) {
            const std::string text(response->payload.begin(), response->payload.end());
            exchange.findings.push_back(
                {"coap-error", Severity::Warning, exchange.messages.back().kind,
                 cat("The server answers ", coap::describe(response->code),
                     " without an EDHOC error",
                     text.empty() ? "." : ": " + printable(text.substr(0, 200)))});
        } else if (!response->payload.empty() && exchange.messages.back().kind != Error) {
            take(exchange, *response, response->payload, false);
        }
    }

    void startForward(const Transaction& transaction) {
        const Bytes& payload = transaction.request.payload;
        Exchange& exchange = open(transaction.client, transaction.server);
        take(exchange, transaction.request,
             {payload.begin() + (payload[0] == message1Prefix ? 1 : 0), payload.end()}, true);
        takeResponse(exchange, transaction);
    }

    void startReverse(const Transaction& transaction) {
        if (transaction.response && looksLikeMessage1(transaction.response->payload))
            take(open(transaction.server, transaction.client), *transaction.response,
                 transaction.response->payload, false);
    }

    /// The identifier by which the server of this transaction knows the session.
    std::optional<Bytes> serversId(std::size_t index, bool serverResponds) {
        const Exchange& exchange = result_.exchanges[index];
        if (serverResponds && exchange.responderId)
            return exchange.responderId;
        const auto [entry, isNew] = ids_.try_emplace({index, serverResponds});
        if (isNew && serverResponds) {
            entry->second = responderIdOf_(exchange);
        } else if (isNew) {
            const DecodedMessage1 offer =
                decodeMessage1(exchange.messages.front().bytes, {exchange.revision, false, {}});
            if (const Field* id = findField(offer.fields, Value::C_I))
                entry->second = id->content;
        }
        return entry->second;
    }

    /// Of the sessions that `fits`, the one with this identifier, or failing that the likeliest.
    Exchange* choose(const Transaction& transaction, const std::optional<Bytes>& id,
                     const std::function<bool(const Exchange&, bool serverResponds)>& fits) {
        const std::vector<std::size_t>& all =
            byHosts_[std::minmax(transaction.client.address, transaction.server.address)];
        std::vector<std::pair<std::size_t, bool>> candidates;
        for (std::size_t i = all.size() - std::min(all.size(), lookBack); i < all.size(); ++i) {
            const Exchange& exchange = result_.exchanges[all[i]];
            const bool serverResponds = exchange.responder == transaction.server ||
                                        (exchange.initiator != transaction.server &&
                                         exchange.responder->address == transaction.server.address);
            if (fits(exchange, serverResponds))
                candidates.emplace_back(all[i], serverResponds);
        }
        Exchange* best = nullptr;
        int bestScore = 0;
        bool tied = false;
        for (const auto& [index, serverResponds] : candidates) {
            Exchange& exchange = result_.exchanges[index];
            const std::optional<Bytes> theirs =
                id && candidates.size() > 1 ? serversId(index, serverResponds) : std::nullopt;
            const bool matches =
                theirs && (theirs == id || encodeIdentifier(*theirs, exchange.revision) == id);
            const int score =
                (!theirs   ? 3
                 : matches ? 5
                           : 1) +
                ((serverResponds ? exchange.initiator : exchange.responder) == transaction.client
                     ? 1
                     : 0);
            tied = score == bestScore || (tied && score < bestScore);
            if (score >= bestScore)
                best = &exchange;
            bestScore = std::max(bestScore, score);
        }
        if (tied && best->next() == Message3)
            best->findings.push_back(
                {"ambiguous-session", Severity::Note, Message3,
                 "Several sessions waited for this message, and it was given to the newest."});
        return best;
    }

    static bool awaitsRequest(const Exchange& exchange, bool serverResponds) {
        const std::optional<MessageKind> next = exchange.next();
        return next && serverResponds == (next == Message3);
    }

    void proceed(const Transaction& transaction) {
        const Part& request = transaction.request;
        Unprefixed parts = removePrefix(request.payload);
        Exchange* exchange = choose(transaction, parts.identifier, awaitsRequest);
        if (exchange == nullptr) {
            ++result_.orphans;
            return;
        }
        if (exchange->revisionWith(request.payload) == Revision::Draft00)
            parts = {std::nullopt, request.payload};
        if (exchange->next() == Message3)
            exchange->responderId = parts.identifier;
        take(*exchange, request, std::move(parts.message), true);
        takeResponse(*exchange, transaction);
    }

    void addProtected(Transaction transaction) {
        Part& request = transaction.request;
        const std::optional<Bytes> kid =
            oscore::parseHeader(*request.oscore).value_or(oscore::Header()).kid;
        const std::size_t size = request.combined ? firstItemSize(request.payload) : 0;
        const Bytes message3 = slice(request.payload, {0, size});
        request.payload.erase(request.payload.begin(),
                              request.payload.begin() + static_cast<std::ptrdiff_t>(size));
        Exchange* exchange =
            choose(transaction, kid, [&](const Exchange& candidate, bool serverResponds) {
                const Captured* third = candidate.find(Message3);
                return size == 0 ? third != nullptr
                       : third != nullptr
                           ? third->bytes == message3
                           : awaitsRequest(candidate, serverResponds) && serverResponds;
            });
        if (exchange == nullptr) {
            result_.orphans += size > 0 ? 1 : 0;
            return;
        }
        if (exchange->next() == Message3) {
            exchange->append(message3, request.place);
            exchange->responderId = kid;
            if (transaction.response && !transaction.response->oscore)
                takeResponse(*exchange, transaction);
        }
        exchange->protectedTraffic.push_back(std::move(transaction));
    }

    const ResponderIdOf& responderIdOf_;
    Assembly result_;
    std::map<std::pair<Address, Address>, std::vector<std::size_t>> byHosts_;
    std::map<std::pair<std::size_t, bool>, std::optional<Bytes>> ids_;
};

} // namespace

Assembly assemble(const std::vector<Transaction>& transactions,
                  const ResponderIdOf& responderIdOf) {
    Assembler assembler(responderIdOf);
    for (const Transaction& transaction : transactions)
        if (!transaction.superseded)
            assembler.add(transaction);
    return std::move(assembler).finish();
}

} // namespace edhoc::capture
