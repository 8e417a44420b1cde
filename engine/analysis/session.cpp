// One session's findings, and the status that follows from them.

#include "engine/analysis/session.h"

#include "engine/analysis/diagnosis.h"
#include "engine/analysis/logged_values.h"

namespace edhoc::analysis {
namespace {

using capture::Exchange;
using capture::Finding;
using capture::Severity;
using enum MessageKind;

bool isAnError(const Finding& finding) {
    return finding.severity == Severity::Error;
}

void checkIdentifiers(SessionReport& session) {
    const Knowledge& known = session.result.known;
    const Exchange& exchange = session.exchange;
    const std::vector<Reading>& readings = session.result.readings;
    // The prefix of a message that may be a stranger's says nothing.
    const bool isOurs =
        readings.size() > 2 && (readings[2].opened || exchange.messages[2].doubt.empty());
    const std::optional<Bytes> prefix = isOurs ? exchange.responderId : std::nullopt;
    const bool readable = known.has(Value::C_R) &&
                          (readings.at(1).opened || (readings.size() > 2 && readings[2].opened) ||
                           known.find(Value::C_R)->source == Value::message_2);
    const std::optional<Bytes> responders = readable ? known.at(Value::C_R) : prefix;
    const std::optional<Bytes> initiators =
        known.has(Value::C_I) ? std::optional(known.at(Value::C_I)) : std::nullopt;
    // The rule is OSCORE's; another application may not mind.
    if (responders && responders == initiators)
        session.findings.push_back(
            {nameOf(FaultId::EqualConnectionIds),
             readable && !exchange.protectedTraffic.empty() ? Severity::Error : Severity::Warning,
             Message2,
             cat(readable ? "C_I and C_R are" : "C_I and the identifier in front of message_3 are",
                 " both h'", toHex(*responders),
                 "', so the two directions of OSCORE would share a key. See RFC 9528, 3.3.3.")});
    if (!prefix || prefix == responders)
        return;
    const bool refused = readings.size() == 3 && endsInRefusal(exchange);
    session.findings.push_back(
        {"wrong-prefix", refused ? Severity::Error : Severity::Warning, Message3,
         cat("The Initiator puts ", prefix == initiators ? "C_I" : "another identifier",
             " in front of message_3, where C_R belongs",
             refused ? ", and that explains the refusal" : "", ". The request starts with h'",
             toHex(*prefix), "', but C_R is h'", toHex(*responders),
             "'. See RFC 9528, Appendix A.2.")});
}

void describeEnd(SessionReport& session) {
    const Exchange& exchange = session.exchange;
    const capture::Captured* error = exchange.find(Error);
    if (error == nullptr) {
        if (exchange.find(Message3) == nullptr)
            session.findings.push_back({"missing-message", Severity::Note, exchange.next(),
                                        nameOf(exchange.next().value()) + " was not found."});
        return;
    }
    const DecodedError decoded = decodeError(error->bytes, exchange.revision);
    for (const Fault& fault : decoded.faults)
        session.findings.push_back(
            {nameOf(fault.id), Severity::Error, Error, fault.describe() + ".", fault.offset});
    if (!decoded.whole)
        return;
    const bool negotiates = decoded.error.code == ErrorCode::WrongSelectedSuite;
    session.findings.push_back({nameOf(FaultId::ErrorReceived),
                                negotiates ? Severity::Note : Severity::Warning, Error,
                                cat("The ", nameOf(exchange.senderOf(exchange.messages.size() - 1)),
                                    " ", describe(decoded.error), ".")});
    // The suite may be newer than this program, and the Responder has dealt with it as it should.
    for (Finding& finding : session.findings)
        if (negotiates && finding.id == nameOf(FaultId::UnknownSuite))
            finding.severity = Severity::Warning;
}

/// How many messages a MAC or tag shows to be read rightly and to belong together. Each covers the
/// transcript so far; a plaintext without a tag that is no noise covers the messages before it.
std::size_t countConfirmed(const Attempt& result) {
    const std::vector<Reading>& readings = result.readings;
    const std::size_t firstTagged = result.known.parameters().method == Method::Psk ? 3 : 2;
    for (std::size_t i = readings.size(); i-- > 1;)
        if (readings[i].opened)
            return i >= firstTagged || readings[i].standing == Standing::Passed ? i + 1 : i;
    return 0;
}

/// Blame needs certainty: what fails in or after a doubtful message becomes that doubt.
void withholdBlame(SessionReport& session) {
    const std::vector<capture::Captured>& messages = session.exchange.messages;
    std::vector<Reading>& readings = session.result.readings;
    std::size_t index = countConfirmed(session.result);
    while (index < messages.size() && messages[index].doubt.empty())
        ++index;
    if (index == messages.size())
        return;
    const capture::Captured& doubtful = messages[index];
    const auto restsOnIt = [&](const Finding& finding) {
        return (isAnError(finding) || finding.id == "value-differs") &&
               finding.message >= doubtful.kind;
    };
    const auto first = std::ranges::find_if(session.findings, restsOnIt);
    if (first == session.findings.end())
        return;
    Finding doubt{"doubtful-reading", Severity::Warning, doubtful.kind,
                  cat("It cannot be told whether ", nameOf(doubtful.kind),
                      " is right: ", doubtful.doubt, ". As it was read: ", first->text)};
    std::erase_if(session.findings, restsOnIt);
    session.findings.push_back(std::move(doubt));
    for (; index < readings.size(); ++index)
        if (readings[index].standing == Standing::Failed)
            readings[index].standing = Standing::Locked;
}

/// `verified` means that nothing is left over.
Status statusOf(const SessionReport& session) {
    constexpr std::array leftOver{
        "coap-error",        "doubtful-reading", "oscore-answered-in-clear", "oscore-refused",
        "oscore-unreadable", "oscore-left-out",  "responder-unauthenticated"};
    if (std::ranges::any_of(session.findings, isAnError))
        return Status::Failed;
    const std::vector<Reading>& readings = session.result.readings;
    const bool whole =
        readings.size() >= 3 && session.exchange.find(Error) == nullptr &&
        std::ranges::count(readings, Standing::Passed, &Reading::standing) == std::ssize(readings);
    return whole && std::ranges::none_of(
                        session.findings,
                        [&](const Finding& finding) { return contains(leftOver, finding.id); })
               ? Status::Verified
               : Status::Partial;
}

} // namespace

SessionReport examine(const Evidence& evidence, std::size_t ordinal, std::vector<Finding> remarks) {
    Diagnosis diagnosis = diagnose(evidence);
    const SuiteId used = diagnosis.result.known.parameters().suiteId;
    SessionReport session{.exchange = evidence.exchange,
                          .method = evidence.offer.methodNumber,
                          .suite = evidence.computable ? used : evidence.offer.selected,
                          .findings = std::move(diagnosis.findings),
                          .result = std::move(diagnosis.result),
                          .oscore = {},
                          .logged = evidence.given};
    std::ranges::move(diagnosis.logged, std::back_inserter(session.logged));
    checkIdentifiers(session);
    if (session.definition().hasPsk())
        scrutinisePsk(session, evidence);
    else
        scrutiniseCredentials(session, evidence.ring);
    describeEnd(session);
    describeDrafts(session, evidence);
    std::ranges::copy(session.exchange.findings, std::back_inserter(session.findings));
    withholdBlame(session);
    describeRefusal(session);
    session.exchange.findings.clear();
    readProtectedTraffic(session, evidence.ring, ordinal);
    requireFourthMessage(session);
    // A live party's own complaint is left out where the diagnosis has said more.
    const bool diagnosed = std::ranges::any_of(session.findings, isAnError);
    for (Finding& remark : remarks)
        if (!diagnosed || !isAnError(remark)) {
            std::erase_if(session.findings,
                          [&](const Finding& other) { return other.id == remark.id; });
            session.findings.push_back(std::move(remark));
        }
    std::ranges::stable_sort(session.findings, std::greater(), &Finding::severity);
    session.status = statusOf(session);
    return session;
}

} // namespace edhoc::analysis
