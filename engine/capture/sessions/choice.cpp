#include "engine/capture/sessions/choice.h"

#include "engine/capture/sessions/shapes.h"
#include "engine/oscore/context.h"
#include "engine/protocol/decoding.h"

namespace edhoc::capture {
namespace {

using Candidate = Register::Candidate;
using Stage = Register::Stage;

bool isAsLikely(const Candidate& one, const Candidate& other) {
    return one.samePorts == other.samePorts && (one.sameId != false) == (other.sameId != false);
}

/// The sessions whose client can send this now: message_2 or message_3, and after those message_4
/// in the reverse flow, or an error.
Register::Candidates openTo(Register& sessions, const Transaction& transaction, const Later& later,
                            std::size_t count) {
    Register::Candidates found = sessions.find(Stage::AwaitsRequest, transaction, later.id, count);
    const auto isError = [&](const Candidate& candidate) {
        const Exchange& exchange = sessions[candidate.index];
        return exchange.isError(later.messageFor(exchange));
    };
    for (const Candidate& done :
         sessions.find(Stage::Established, transaction, later.id, count).list)
        if (const Exchange& exchange = sessions[done.index];
            exchange.find(MessageKind::Error) == nullptr &&
            ((!done.forward && exchange.next()) || isError(done)))
            found.list.push_back(done);
    std::erase_if(found.list, [&](const Candidate& candidate) {
        return candidate.forward != sessions.isForward(candidate.index) ||
               (transaction.request.oscore && !candidate.forward) ||
               (isError(candidate) && sessions[candidate.index].messages.back().place.number >
                                          transaction.request.place.number);
    });
    std::ranges::stable_sort(found.list, std::greater(), [](const Candidate& candidate) {
        return std::pair(candidate.sameId != false, candidate.samePorts);
    });
    return found;
}

/// The first candidate in which the message decrypts. The others get their fit.
const Candidate* askKeys(Register& sessions, const Oracle& oracle, const Later& later,
                         std::span<Candidate> candidates, Effort effort) {
    for (Candidate& candidate : oracle.fitOf ? candidates : std::span<Candidate>()) {
        const Exchange& exchange = sessions[candidate.index];
        Exchange trial{.messages = exchange.messages,
                       .revision = exchange.revision,
                       .definition = exchange.definition};
        trial.append(later.messageFor(exchange), {});
        if (trial.messages.back().kind == MessageKind::Error)
            continue;
        candidate.fit = oracle.fitOf(trial, effort);
        if (candidate.fit >= Fit::Decrypts)
            return &candidate;
    }
    return nullptr;
}

/// Where the keys confirm none: the newest of the likeliest that they do not refute either.
std::optional<Choice> byAddress(const Register::Candidates& found) {
    const Candidate& first = found.list.front();
    const Candidate* best = &first;
    std::size_t open = 0;
    for (const Candidate& candidate : found.list) {
        if (!isAsLikely(candidate, first))
            continue;
        open += candidate.fit == Fit::Unknown ? 1U : 0U;
        if (std::pair(candidate.fit, candidate.index) > std::pair(best->fit, best->index))
            best = &candidate;
    }
    // Nothing but the hosts is the same, and the keys or the identifier say no.
    if (!best->samePorts && best->sameId != true &&
        (best->fit == Fit::Refuted || best->sameId == false))
        return std::nullopt;
    Choice choice{.index = best->index,
                  .refuted = best->fit == Fit::Refuted,
                  .tied = open > 1,
                  .cut = found.cut};
    if (choice.tied || choice.cut)
        choice.doubt = "several sessions waited for it";
    else if (!best->samePorts && (choice.refuted || best->sameId != true))
        choice.doubt = "it comes from another port, and may be another session's";
    else if (best->sameId == false)
        choice.doubt = "it has another identifier in front, and may be another session's";
    return choice;
}

} // namespace

Later laterIn(const Part& request) {
    if (!request.oscore) {
        Unprefixed parts = removePrefix(request.payload);
        return {std::move(parts.identifier), std::move(parts.message), request.payload};
    }
    const Bytes message =
        slice(request.payload, {0, request.combined ? firstItemSize(request.payload) : 0});
    return {oscore::parseHeader(*request.oscore).value_or(oscore::Header()).kid, message, message,
            true};
}

std::optional<Choice> chooseSession(Register& sessions, const Oracle& oracle,
                                    const Transaction& transaction, const Later& later,
                                    std::size_t count, Confidence confidence) {
    constexpr std::size_t maxWithMistakes = 4;
    Register::Candidates found = openTo(sessions, transaction, later, count);
    std::vector<Candidate>& list = found.list;
    if (list.empty() || (transaction.request.oscore && later.message.empty()))
        return std::nullopt;
    const Candidate* decrypts = askKeys(sessions, oracle, later, list, Effort::AsSpecified);
    const bool alone = list.front().samePorts && list.front().sameId != false &&
                       (list.size() == 1 || !isAsLikely(list[0], list[1]));
    if (decrypts == nullptr && confidence == Confidence::Likeliest)
        decrypts = askKeys(sessions, oracle, later,
                           std::span(list).first(std::min(list.size(), maxWithMistakes)),
                           Effort::WithMistakes);
    if (decrypts != nullptr)
        return Choice{.index = decrypts->index, .confirmed = true};
    const Exchange& likeliest = sessions[list.front().index];
    const bool isError = likeliest.isError(later.messageFor(likeliest));
    if (confidence != Confidence::Likeliest)
        return confidence == Confidence::Sure && alone && !isError && list[0].fit == Fit::Unknown
                   ? std::optional(Choice{list.front().index})
                   : std::nullopt;
    // An error has nothing but its ports and its identifier to show.
    if (isError && list.front().sameId == false && !list.front().samePorts)
        return std::nullopt;
    std::optional<Choice> choice = byAddress(found);
    // A session that is seen to be established is not ended by a stranger's word.
    if (choice && isError && sessions[choice->index].find(MessageKind::Message3) != nullptr &&
        (!list.front().samePorts || list.front().sameId == false))
        return std::nullopt;
    return choice;
}

std::optional<Choice> chooseContext(Register& sessions, const Oracle& oracle,
                                    const Transaction& transaction, const Later& later,
                                    std::size_t count) {
    Register::Candidates found = sessions.find(Stage::Established, transaction, later.id, count);
    if (transaction.request.combined)
        std::erase_if(found.list, [&](const Candidate& candidate) {
            return sessions[candidate.index].find(MessageKind::Message3)->bytes != later.message;
        });
    for (Candidate& candidate : found.list) {
        if (oracle.fitOfProtected)
            candidate.fit = oracle.fitOfProtected(sessions[candidate.index], transaction);
        if (candidate.fit >= Fit::Decrypts)
            return Choice{.index = candidate.index, .confirmed = true};
    }
    if (found.list.empty())
        return std::nullopt;
    std::optional<Choice> choice = byAddress(found);
    // Under another Sender ID, and with keys that do not open it, it is another context's.
    if (choice && choice->refuted && found.list.front().sameId == false)
        return std::nullopt;
    return choice;
}

} // namespace edhoc::capture
