// The OSCORE traffic after a handshake, and what is wrong with it (RFC 8613).

#include "engine/analysis/analysis.h"

#include "engine/analysis/oscore_reader.h"
#include "engine/capture/sessions/carriage.h"

namespace edhoc::analysis {
namespace {

using capture::Part;
using capture::Severity;
using capture::Transaction;
using Fate = ProtectedMessage::Fate;

class TrafficJudge {
public:
    TrafficJudge(SessionReport& session, const capture::KeyRing& ring, std::size_t ordinal)
        : session_(session),
          reader_(session.result.known, session.result.readings.back().standing == Standing::Passed,
                  ring, ordinal) {}

    void run() {
        for (const Transaction& transaction : session_.exchange.protectedTraffic)
            read(transaction);
        for (const auto& [place, path] : unfetched_)
            say("more-blocks", Severity::Note, place,
                cat("The answer in frame ", place.number, " is one block of ", path,
                    "; more follow, but they are not in the capture."));
        std::ranges::stable_sort(session_.traffic, {}, [](const ProtectedMessage& message) {
            return message.place.number;
        });
    }

private:
    /// Each kind of finding once: the first message shows it, and the others are marked.
    void say(capture::Finding finding, const capture::Place& place) {
        finding.place = place;
        if (finding.severity == Severity::Error)
            session_.traffic.back().fate = Fate::Faulty;
        if (std::ranges::none_of(session_.findings, [&](const capture::Finding& other) {
                return other.id == finding.id && !other.message &&
                       other.severity >= finding.severity;
            }))
            session_.findings.push_back(std::move(finding));
    }

    void say(const std::string& id, Severity severity, const capture::Place& place,
             std::string text) {
        say({id, severity, std::nullopt, std::move(text)}, place);
    }

    void record(const Part& part, bool isRequest) {
        session_.traffic.push_back(
            {.place = part.place,
             .sender = forward_ == isRequest ? Role::Initiator : Role::Responder,
             .isRequest = isRequest,
             .payload = part.payload});
    }

    void read(const Transaction& transaction) {
        const Part& request = transaction.request;
        forward_ = reader_.isForward(session_.exchange, transaction);
        path_.clear();
        record(request, true);
        const bool opened = open(transaction, request);
        const Part* answer = capture::decisiveAnswer(transaction);
        if (opened)
            session_.initiatorIsClient = forward_;
        if (opened || transaction.doubt.empty())
            checkHeader(request);
        if (!opened)
            judgeUnreadable(transaction, request, answer != nullptr && answer->oscore);
        if (answer != nullptr && !answer->oscore)
            judgeClearAnswer(transaction, *answer, opened || transaction.doubt.empty());
        if (transaction.response)
            readResponse(transaction, *transaction.response, opened);
        for (const Part& response : transaction.further)
            readResponse(transaction, response, opened);
        if (transaction.moreFollow)
            say("oscore-left-out", Severity::Warning, request.place,
                cat("The OSCORE messages after frame ", request.place.number,
                    " are beyond the limit of what is kept, so their tags are not checked."));
    }

    void readResponse(const Transaction& transaction, const Part& response, bool requestOpened) {
        if (!response.oscore)
            return;
        record(response, false);
        if (!open(transaction, response) && requestOpened)
            judgeUnreadable(transaction, response, false);
    }

    bool open(const Transaction& transaction, const Part& part) {
        const bool isRequest = &part == &transaction.request;
        const std::optional<OscoreReader::Opened> opened =
            reader_.open(session_.exchange, transaction, part);
        if (!opened)
            return false;
        const std::string party = isRequest ? "The OSCORE client" : "The OSCORE server";
        session_.traffic.back().fate = Fate::Decrypted;
        show(opened->plaintext, part, isRequest);
        adopt(*opened->keys, party, part.place);
        if (opened->senderId != opened->properId)
            say("wrong-oscore-id", Severity::Error, part.place,
                cat(party, " uses the Sender ID h'", toHex(opened->senderId),
                    "', not the connection identifier h'", toHex(opened->properId),
                    "' that its peer chose. See ",
                    cite(infoOf(Value::OSCORE_Master_Salt).section, session_.exchange.revision),
                    "."));
        checkNonce(transaction, part, *opened);
        return true;
    }

    void show(const Bytes& plaintext, const Part& part, bool isRequest) {
        const auto body =
            plaintext.empty() ? std::nullopt : coap::parseBody(ByteView(plaintext).subspan(1));
        if (!body)
            return say("oscore-malformed", Severity::Error, part.place,
                       cat("Frame ", part.place.number,
                           " decrypts, but not to a code, options and a "
                           "payload. See RFC 8613, 5.3."));
        if (isRequest)
            path_ = body->path();
        session_.traffic.back().content = session_.oscore.size();
        session_.oscore.push_back({part.place, plaintext.front(), path_, toBytes(body->payload)});
        if (isRequest && body->block2 && body->block2->offset > 0)
            std::erase_if(unfetched_, [&](const auto& entry) { return entry.second == path_; });
        if (!isRequest && body->block2 && body->block2->more)
            unfetched_.emplace_back(part.place, path_);
    }

    void adopt(const OscoreKeys& keys, const std::string& party, const capture::Place& place) {
        if (keys.remark)
            say(keys.findingFor(party), place);
        if (keys.given.empty() || (adopted_ && contains(session_.logged, keys.given.front())))
            return;
        adopted_ = true;
        std::ranges::copy(keys.given, std::back_inserter(session_.logged));
        Attempt& result = session_.result;
        if (!result.known.has(Value::OSCORE_Master_Secret)) {
            for (const auto& [value, bytes] : keys.given)
                result.known.learn(value, {bytes});
            result.known.deriveAll();
            result.readings.back().knownAfter = result.known.order().size();
        }
        if (!reader_.hasHandshakeKeys())
            return;
        std::erase_if(session_.findings, [](const capture::Finding& finding) {
            return finding.id == "value-differs" && !finding.message;
        });
        say("other-oscore-keys", Severity::Note, place,
            cat("From frame ", place.number, ", OSCORE uses the given ",
                infoOf(keys.given.front().first).name,
                " and not the handshake's, as after EDHOC_KeyUpdate (RFC 9528, Appendix H)."));
    }

    void checkHeader(const Part& request) {
        const std::optional<oscore::Header> header = oscore::parseHeader(request.oscore.value());
        if (!header || !header->kid || header->partialIv.empty())
            say("oscore-malformed", Severity::Error, request.place,
                cat("The OSCORE option of the request in frame ", request.place.number,
                    !header        ? " is malformed"
                    : !header->kid ? " has no kid"
                                   : " has no Partial IV",
                    ". See RFC 8613, 5 and 6.1."));
    }

    /// A response without a Partial IV has its request's nonce, so there can be only one.
    void checkNonce(const Transaction& transaction, const Part& part,
                    const OscoreReader::Opened& opened) {
        const oscore::Header request = oscore::parseHeader(*transaction.request.oscore).value();
        Bytes partialIv = oscore::parseHeader(*part.oscore).value().partialIv;
        const bool borrowed = partialIv.empty() && &part != &transaction.request;
        if (borrowed)
            partialIv = request.partialIv;
        partialIv.erase(partialIv.begin(),
                        std::ranges::find_if(partialIv, [](auto byte) { return byte != 0; }));
        const auto [first, isNew] = nonces_.try_emplace(
            {opened.keys, request.idContext, opened.senderId, borrowed, partialIv}, &part);
        if (!isNew && first->second->payload != part.payload)
            say("oscore-nonce-reused", Severity::Error, part.place,
                cat("Frames ", first->second->place.number, " and ", part.place.number,
                    " are different OSCORE messages with the same key and nonce, which gives their "
                    "plaintexts away. Never use a Partial IV twice. See RFC 8613, 7.2."));
    }

    void judgeUnreadable(const Transaction& transaction, const Part& part, bool peerReadsIt) {
        const bool isRequest = &part == &transaction.request;
        if (!reader_.hasHandshakeKeys() || session_.traffic.back().fate == Fate::Faulty)
            return;
        const std::string what =
            cat("The OSCORE ", isRequest ? "request" : "response", " in frame ", part.place.number);
        const std::string doubt =
            part.mayBeDamaged                         ? "its frame has a wrong FCS"
            : !transaction.doubt.empty() && isRequest ? transaction.doubt
            : peerReadsIt ? "the server answers it with OSCORE, so the two share other keys. After "
                            "EDHOC_KeyUpdate, give the new PRK_out"
                          : "";
        if (doubt.empty())
            say(nameOf(FaultId::CheckFailed), Severity::Error, part.place,
                what +
                    " does not decrypt, and no known mistake explains it. The last step known to "
                    "be good: the handshake.");
        else
            say("oscore-unreadable", Severity::Warning, part.place,
                cat(what, " does not decrypt with the handshake's keys, but ", doubt, "."));
    }

    /// Whether the network explains a refusal: as a replay, or because it overtook message_3.
    [[nodiscard]] bool isNetworksDoing(const Transaction& transaction, const Part& answer) const {
        const std::vector<Transaction>& all = session_.exchange.protectedTraffic;
        const capture::Captured* third = session_.exchange.find(MessageKind::Message3);
        const auto isCopy = [&](const Transaction& other) {
            return &other != &transaction && other.request.payload == transaction.request.payload;
        };
        return answer.code == coap::unauthorized &&
               (transaction.sendings > 1 ||
                (third != nullptr && third->place.number > transaction.request.place.number) ||
                std::ranges::any_of(all, isCopy));
    }

    void judgeClearAnswer(const Transaction& transaction, const Part& answer, bool isOurs) {
        const capture::Captured* third = session_.exchange.find(MessageKind::Message3);
        // The answer to a combined request is the handshake's, too, and is told there.
        const bool isTold = third != nullptr &&
                            third->place.number == transaction.request.place.number &&
                            answer.code >= coap::badRequest;
        if (isTold && session_.exchange.find(MessageKind::Error) != nullptr)
            return;
        record(answer, false);
        session_.traffic.back().clearCode = answer.code;
        const std::string payload(answer.payload.begin(), answer.payload.end());
        const std::string said =
            cat(coap::describe(answer.code),
                payload.empty() ? "" : cat(" \"", printable(payload.substr(0, 200)), "\""));
        const std::uint64_t frame = transaction.request.place.number;
        if (isTold)
            session_.traffic.back().fate = Fate::Faulty;
        else if (answer.code < coap::badRequest)
            say("oscore-answered-in-clear", isOurs ? Severity::Error : Severity::Warning,
                answer.place,
                cat("The server answers the OSCORE request in frame ", frame,
                    " without OSCORE. It sends ", said,
                    " for anyone to read or forge. See RFC 8613, 8.3."));
        else if (isNetworksDoing(transaction, answer))
            say("oscore-replayed", Severity::Note, answer.place,
                cat("The OSCORE request in frame ", frame, " gets ", said,
                    ", as it must if it came twice or before message_3."));
        else
            say("oscore-refused",
                isOurs && answer.code <= coap::badOption ? Severity::Error : Severity::Warning,
                answer.place,
                cat("The server refuses the OSCORE request in frame ", frame,
                    " with an unprotected ", said, ".",
                    requestIsFlawless()
                        ? " The request is correct, so the server has another security "
                          "context than the handshake gives."
                        : "",
                    " See RFC 8613, 8.2."));
    }

    /// Of the request before the answer that was recorded last.
    [[nodiscard]] bool requestIsFlawless() const {
        return reader_.hasHandshakeKeys() && !adopted_ &&
               session_.traffic.end()[-2].fate == Fate::Decrypted &&
               std::ranges::none_of(session_.findings, [](const capture::Finding& finding) {
                   return finding.severity == Severity::Error || finding.id == "agreed-length";
               });
    }

    SessionReport& session_;
    OscoreReader reader_;
    /// Of the transaction that is being read.
    bool forward_ = true;
    std::string path_;
    bool adopted_ = false;
    std::map<std::tuple<const OscoreKeys*, std::optional<Bytes>, Bytes, bool, Bytes>, const Part*>
        nonces_;
    /// Answers whose next block nobody has asked for.
    std::vector<std::pair<capture::Place, std::string>> unfetched_;
};

} // namespace

void readProtectedTraffic(SessionReport& session, const capture::KeyRing& ring,
                          std::size_t ordinal) {
    if (!session.exchange.protectedTraffic.empty() && session.result.known.has(Value::C_I))
        TrafficJudge(session, ring, ordinal).run();
}

} // namespace edhoc::analysis
