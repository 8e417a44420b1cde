#include "engine/capture/sessions/carriage.h"
#include "engine/capture/sessions/choice.h"
#include "engine/capture/sessions/shapes.h"
#include "engine/oscore/context.h"
#include "engine/protocol/decoding.h"

namespace edhoc::capture {
namespace {

using enum MessageKind;
using Stage = Register::Stage;

bool opensForward(const Part& request, const std::shared_ptr<const Definition>& protocol) {
    return !request.oscore && !request.payload.empty() &&
           (request.payload[0] == message1Prefix || mayBeMessage1(request.payload, protocol));
}

/// A client that gets no answer may send its request again under a new Message ID. Such requests
/// become one, with all their answers.
std::deque<Transaction> withoutRetries(const std::vector<Transaction>& transactions,
                                       Discards& unused) {
    std::deque<Transaction> merged;
    std::map<std::pair<Endpoint, Endpoint>, Transaction*> latest;
    for (const Transaction& transaction : transactions) {
        if (transaction.superseded) {
            for (const auto& frame : transaction.frames)
                if (!frame->isRepeat)
                    unused.add(frame->place.number,
                               "a request that was to be sent again with Echo, "
                               "or the answer that says so");
            continue;
        }
        Transaction*& last = latest[{transaction.client, transaction.server}];
        if (last == nullptr || last->request.payload != transaction.request.payload ||
            last->request.oscore != transaction.request.oscore) {
            last = &merged.emplace_back(transaction);
            continue;
        }
        last->sendings += transaction.sendings;
        last->frames.insert(last->frames.end(), transaction.frames.begin(),
                            transaction.frames.end());
        if (transaction.response && !last->response)
            last->response = transaction.response;
        else if (transaction.response &&
                 (transaction.response->payload != last->response->payload ||
                  transaction.response->code != last->response->code))
            last->further.push_back(*transaction.response);
        last->further.insert(last->further.end(), transaction.further.begin(),
                             transaction.further.end());
    }
    return merged;
}

class Assembler {
public:
    Assembler(const Oracle& oracle, std::shared_ptr<const Definition> definition)
        : oracle_(oracle), definition_(std::move(definition)), sessions_(oracle.responderIdOf) {}

    Placement run(const std::vector<Transaction>& transactions) && {
        std::deque<Transaction> merged = withoutRetries(transactions, unused_);
        // With each, how many sessions had been opened when it came.
        std::vector<std::pair<Transaction*, std::size_t>> unplaced;
        for (Transaction& transaction : merged) {
            if (opensForward(transaction.request, definition_) ||
                (transaction.request.payload.empty() && !transaction.request.oscore))
                start(transaction);
            else if ((transaction.request.oscore && !transaction.request.combined) ||
                     !proceed(transaction, sessions_.size(), Confidence::Sure))
                unplaced.emplace_back(&transaction, sessions_.size());
        }
        // A message may be out of order in the capture, so what is sure may also be a later
        // session's.
        std::erase_if(unplaced, [&](const auto& entry) {
            const Part& request = entry.first->request;
            return (!request.oscore || request.combined) && oracle_.fitOf &&
                   proceed(*entry.first, sessions_.size(), Confidence::Decrypted);
        });
        std::erase_if(unplaced, [&](const auto& entry) {
            const Part& request = entry.first->request;
            return (!request.oscore || request.combined) &&
                   proceed(*entry.first, entry.second, Confidence::Likeliest);
        });
        for (const auto& [transaction, count] : unplaced)
            transaction->request.oscore ? addProtected(*transaction, count) : orphan(*transaction);
        // A client whose requests decrypt has the right keys, so one that does not is another's.
        for (const auto& [transaction, index] : strays_)
            opened_.contains(index)
                ? setAside(*transaction, "OSCORE of another client, which no session's keys open")
                : keep(index, *transaction);
        return std::move(*this).finish();
    }

private:
    void use(std::size_t index, const Transaction& transaction) {
        for (const auto& frame : transaction.frames)
            if (!frame->isRepeat)
                sessions_[index].frames.push_back(frame->place.number);
        sessions_.update(index);
    }

    void setAside(const Transaction& transaction, std::string_view reason) {
        for (const auto& frame : transaction.frames)
            if (!frame->isRepeat)
                unused_.add(frame->place.number, reason);
    }

    void orphan(const Transaction& transaction) {
        const bool repeats = placed_.contains(transaction.request.payload);
        orphans_ += repeats ? 0U : 1U;
        setAside(transaction, repeats ? "a repeat of an earlier message, or the answer to it"
                                      : "a later message of no session that is seen to start, or "
                                        "the answer to it");
    }

    /// A server that takes each copy of the first request for a new one opens several sessions.
    void start(const Transaction& transaction) {
        const Part& request = transaction.request;
        const bool forward = !request.payload.empty();
        std::vector<const Part*> answers{decisiveAnswer(transaction)};
        for (const Part& other : transaction.further)
            if (&other != answers.front() && other.code < coap::badRequest &&
                !other.payload.empty())
                answers.push_back(&other);
        if (!forward)
            std::erase_if(answers, [this](const Part* answer) {
                return answer == nullptr || !mayBeMessage1(answer->payload, definition_);
            });
        if (answers.empty())
            return setAside(transaction, "an empty request that got no message_1, or the answer");
        for (const Part* answer : answers) {
            Exchange exchange = Exchange::in(definition_);
            exchange.initiator = forward ? transaction.client : transaction.server;
            exchange.responder = forward ? transaction.server : transaction.client;
            if (forward) {
                const int prefix = request.payload[0] == message1Prefix ? 1 : 0;
                takeRequest(exchange, request,
                            {request.payload.begin() + prefix, request.payload.end()},
                            Role::Initiator);
                noteSilence(exchange, transaction);
            }
            if (answer != nullptr)
                takeResponse(exchange, *answer, forward ? Role::Responder : Role::Initiator);
            use(sessions_.open(std::move(exchange), forward), transaction);
        }
    }

    /// Places a request that has a later message, with or without OSCORE behind it.
    bool proceed(Transaction& transaction, std::size_t count, Confidence confidence) {
        const Later later = laterIn(transaction.request);
        if (placed_.contains(transaction.request.payload) && confidence == Confidence::Likeliest &&
            !waitsOnSamePorts(transaction, count))
            return false;
        std::optional<Choice> choice =
            chooseSession(sessions_, oracle_, transaction, later, count, confidence);
        if (choice) {
            doubtPastLimit(transaction, *choice);
            place(transaction, later, *choice);
        }
        return choice.has_value();
    }

    /// A guess past the limit may have taken another message's session, which leaves that message
    /// only wrong ones, however few are open by then.
    void doubtPastLimit(const Transaction& transaction, Choice& choice) {
        const std::pair<Address, Address> hosts =
            std::minmax(transaction.client.address, transaction.server.address);
        if (choice.cut)
            pastLimit_.insert(hosts);
        if (!choice.confirmed && pastLimit_.contains(hosts)) {
            choice.cut = true;
            choice.doubt = "several sessions waited for it";
        }
    }

    /// Whether a repeated message is the only one that a session's own ports bring, as in a replay.
    [[nodiscard]] bool waitsOnSamePorts(const Transaction& transaction, std::size_t count) {
        const Exchange& first = sessions_[placed_.at(transaction.request.payload)];
        const auto rivals = sessions_.find(Stage::AwaitsRequest, transaction, {}, count).list;
        return std::ranges::any_of(rivals, [&](const Register::Candidate& rival) {
            return rival.samePorts &&
                   sessions_[rival.index].messages.front().bytes == first.messages.front().bytes &&
                   rival.index > placed_.at(transaction.request.payload);
        });
    }

    void place(Transaction& transaction, const Later& later, const Choice& choice) {
        Exchange& exchange = sessions_[choice.index];
        Part& request = transaction.request;
        const bool forward = sessions_.isForward(choice.index);
        const std::size_t at = exchange.messages.size();
        Bytes message = later.messageFor(exchange);
        if (exchange.next() == Message3 && exchange.revision == Revision::Rfc9528)
            exchange.responderId = later.id;
        placed_.insert_or_assign(request.payload, choice.index);
        if (request.oscore) {
            request.payload.erase(request.payload.begin(),
                                  request.payload.begin() + std::ssize(message));
            exchange.append(std::move(message), request.place);
        } else {
            takeRequest(exchange, request, std::move(message),
                        forward ? Role::Initiator : Role::Responder);
        }
        Captured& taken = exchange.messages[at];
        if (!choice.doubt.empty())
            taken.doubt = choice.doubt;
        if (choice.tied)
            exchange.findings.push_back(
                {"ambiguous-session", Severity::Note, taken.kind,
                 "Several sessions waited for this message, and it was given to the newest."});
        cutShort_ += choice.cut ? 1U : 0U;
        noteSilence(exchange, transaction);
        if (const Part* answer = decisiveAnswer(transaction);
            answer != nullptr && !answer->oscore) {
            takeResponse(exchange, *answer, forward ? Role::Responder : Role::Initiator);
            if (exchange.messages.size() > at + 1 && !choice.doubt.empty())
                exchange.messages.back().doubt = choice.doubt;
        }
        if (request.oscore)
            exchange.protectedTraffic.push_back(transaction);
        use(choice.index, transaction);
    }

    void addProtected(Transaction& transaction, std::size_t count) {
        Part& request = transaction.request;
        const Later later = laterIn(request);
        // A client sends message_3 with each request until it has an answer (RFC 9668, 3.2.1).
        if (request.combined)
            request.payload.erase(request.payload.begin(),
                                  request.payload.begin() + std::ssize(later.message));
        std::optional<Choice> choice = chooseContext(sessions_, oracle_, transaction, later, count);
        if (!request.combined && (!choice || !choice->confirmed) &&
            placeUnmarked(transaction, count, !choice))
            return;
        if (!choice) {
            orphans_ += request.combined ? 1U : 0U;
            return setAside(transaction, "OSCORE that belongs to no complete handshake here");
        }
        transaction.doubt = choice->doubt;
        if (choice->confirmed)
            opened_.insert(choice->index);
        if (choice->refuted && !choice->doubt.empty())
            strays_.emplace_back(&transaction, choice->index);
        else
            keep(choice->index, transaction);
    }

    void keep(std::size_t index, Transaction& transaction) {
        use(index, transaction);
        sessions_[index].protectedTraffic.push_back(std::move(transaction));
    }

    /// A combined request whose EDHOC option is missing, or was encrypted with the others.
    bool placeUnmarked(Transaction& transaction, std::size_t count, bool mayGuess) {
        Part marked = transaction.request;
        marked.combined = true;
        const Later later = laterIn(marked);
        if (!looksLikeLaterMessage(later.message) || later.message.size() == marked.payload.size())
            return false;
        std::optional<Choice> choice =
            chooseSession(sessions_, oracle_, transaction, later, count, Confidence::Likeliest);
        if (!choice || (!choice->confirmed && (!mayGuess || choice->refuted)))
            return false;
        if (!choice->confirmed)
            choice->doubt = "an OSCORE request without the EDHOC option only looks as if it had it "
                            "in front";
        sessions_[choice->index].findings.push_back(
            {"missing-edhoc-option", Severity::Error, Message3,
             cat("Frame ", marked.place.number,
                 " is a combined request without the outer EDHOC option (21), so the server takes "
                 "message_3 for part of the ciphertext. The option must not be encrypted: it is "
                 "of class U. See RFC 9668, 3.1.")});
        place(transaction, later, *choice);
        return true;
    }

    Placement finish() && {
        Placement result{{sessions_.take(), orphans_}, unused_.items(), {}};
        for (Exchange& exchange : result.exchanges) {
            std::ranges::sort(exchange.frames);
            std::ranges::stable_sort(exchange.protectedTraffic, {}, [](const Transaction& one) {
                return one.request.place.number;
            });
            // draft-00 has neither prefixes, nor these Content-Formats, nor error responses.
            if (exchange.revision == Revision::Draft00)
                std::erase_if(exchange.findings, [](const Finding& finding) {
                    return !contains(std::array{"ambiguous-session", "coap-error", "no-response"},
                                     finding.id);
                });
        }
        if (cutShort_ > 0)
            result.warnings.push_back(
                cat("For ", counted(cutShort_, "message"), ", more than ", maxRivals,
                    " sessions with the same ports and identifier were open. That is the limit "
                    "of how many are tried, so some may be paired wrongly; none fails for it."));
        return result;
    }

    const Oracle& oracle_;
    std::shared_ptr<const Definition> definition_;
    Register sessions_;
    /// The session of each later request, by its payload.
    std::map<Bytes, std::size_t> placed_;
    /// The sessions with OSCORE that decrypts, and the requests that only may be a session's.
    std::set<std::size_t> opened_;
    std::vector<std::pair<Transaction*, std::size_t>> strays_;
    /// The hosts with a message that could not be tried in all of their sessions.
    std::set<std::pair<Address, Address>> pastLimit_;
    Discards unused_{ItemKind::Frame};
    std::size_t orphans_ = 0, cutShort_ = 0;
};

} // namespace

Placement pairUp(const std::vector<Transaction>& transactions, const Oracle& oracle,
                 const std::shared_ptr<const Definition>& definition) {
    return Assembler(oracle, definition).run(transactions);
}

Assembly assemble(const std::vector<Transaction>& transactions,
                  const ResponderIdOf& responderIdOf) {
    Placement pairing = pairUp(transactions, {responderIdOf});
    return {std::move(pairing.exchanges), pairing.orphans};
}

} // namespace edhoc::capture
