#include "engine/analysis/analysis.h"

#include "engine/analysis/diagnosis.h"
#include "engine/base/parallel.h"
#include "engine/capture/sessions/assembler.h"
#include "engine/cbor/reader.h"
#include "engine/crypto/certificate.h"
#include "engine/crypto/key_memo.h"

namespace edhoc::analysis {
namespace {

using capture::Exchange;
using capture::Finding;
using capture::Severity;
using enum MessageKind;

void indexFor(capture::KeyRing& ring, const Exchange& exchange) {
    if (ring.empty())
        return;
    if (const Evidence evidence = gather(exchange, ring, nullptr); evidence.computable)
        ring.index(evidence.parameters.suite().dhCurve);
}

void checkIdentifiers(SessionReport& session) {
    const Knowledge& known = session.result.known;
    const std::optional<Bytes>& prefix = session.exchange.responderId;
    const bool readable = known.has(Value::C_R) && session.result.readings.at(1).faultsAreCertain;
    const std::optional<Bytes> responders = readable ? known.at(Value::C_R) : prefix;
    if (known.has(Value::C_I) && responders == known.at(Value::C_I))
        session.findings.push_back(
            {nameOf(FaultId::EqualConnectionIds), Severity::Error, Message2,
             cat("C_I and C_R are both h'", toHex(*responders),
                 "', so the two directions of OSCORE would share a key. See RFC 9528, 3.3.3.")});
    if (prefix && prefix != responders)
        session.findings.push_back({"wrong-prefix", Severity::Warning, Message3,
                                    cat("The request starts with the identifier h'", toHex(*prefix),
                                        "', but C_R is h'", toHex(*responders), "'.")});
}

void describeCertificates(SessionReport& session) {
    for (std::size_t i = 0; i < session.result.readings.size(); ++i) {
        const std::optional<Credential>& credential = session.result.readings[i].credential;
        if (!credential || credential->format != CredentialFormat::X509 ||
            credential->subject.empty())
            continue;
        session.findings.push_back(
            {"certificate", Severity::Note, static_cast<MessageKind>(i),
             cat("The certificate has ",
                 printable(readCertificate(cbor::parse(credential->encoded).content).summary),
                 ". Whether to trust it is not judged.")});
    }
}

void describeEnd(SessionReport& session) {
    const Exchange& exchange = session.exchange;
    if (const capture::Captured* error = exchange.find(Error)) {
        const DecodedError decoded = decodeError(error->bytes, exchange.revision);
        const Role sender = exchange.messages.size() % 2 == 0 ? Role::Responder : Role::Initiator;
        for (const Fault& fault : decoded.faults)
            session.findings.push_back(
                {nameOf(fault.id), Severity::Error, Error, fault.describe() + ".", fault.offset});
        if (decoded.whole)
            session.findings.push_back(
                {nameOf(FaultId::ErrorReceived),
                 decoded.error.code == ErrorCode::WrongSelectedSuite ? Severity::Note
                                                                     : Severity::Warning,
                 Error, cat("The ", nameOf(sender), " ", describe(decoded.error), ".")});
    } else if (exchange.find(Message3) == nullptr) {
        session.findings.push_back({"missing-message", Severity::Note, exchange.next(),
                                    nameOf(exchange.next().value()) + " was not found."});
    }
}

SessionReport examine(Exchange exchange, const capture::KeyRing& ring, std::size_t ordinal) {
    Evidence evidence =
        gather(exchange, ring,
               ring.empty() ? std::make_shared<KeyOperations>() : std::make_shared<KeyMemo>());
    addStandIns(evidence, ordinal);
    Diagnosis diagnosis = diagnose(evidence);
    const SuiteId used = diagnosis.result.known.parameters().suiteId;
    const std::optional<SuiteId> suite = evidence.computable ? used : evidence.offer.selected;
    const std::optional<std::int64_t> method = evidence.offer.methodNumber;
    SessionReport session{
        std::move(exchange),         method, suite, Status::Partial, std::move(diagnosis.findings),
        std::move(diagnosis.result), {}};
    checkIdentifiers(session);
    describeEnd(session);
    describeRefusal(session);
    readProtectedTraffic(session, ring, ordinal);
    describeCertificates(session);
    // A live party's own complaint is left out where the diagnosis has said more.
    const bool diagnosed =
        std::ranges::count(session.findings, Severity::Error, &Finding::severity) > 0;
    for (Finding& finding : std::exchange(session.exchange.findings, {}))
        if (!diagnosed || finding.severity != Severity::Error)
            session.findings.push_back(std::move(finding));
    std::ranges::stable_sort(session.findings, std::greater(), &Finding::severity);

    const std::vector<Reading>& readings = session.result.readings;
    if (!session.findings.empty() && session.findings.front().severity == Severity::Error)
        session.status = Status::Failed;
    else if (readings.size() >= 3 && std::ranges::count(readings, Standing::Passed,
                                                        &Reading::standing) == std::ssize(readings))
        session.status = Status::Verified;
    return session;
}

} // namespace

std::string SessionReport::protocol() const {
    return cat(titleOf(exchange.revision), method ? cat(", method ", *method) : "",
               suite ? cat(", suite ", *suite) : "");
}

bool Analysis::foundErrors() const {
    return std::ranges::find(sessions, Status::Failed, &SessionReport::status) != sessions.end();
}

std::string Analysis::describe(const capture::Place& place) const {
    if (place.number == 0)
        return "";
    const std::string exact = std::to_string(place.time.value_or(0));
    const std::string seconds = exact.substr(0, exact.find('.') + 4);
    return cat(isText ? "line " : "frame ", place.number,
               place.time ? cat(" at ", seconds, " s") : "");
}

Analysis analyse(const capture::Source& source, const capture::KeyRing& keys,
                 const std::stop_token& stop) {
    capture::KeyRing ring = source.keys;
    ring.add(keys);
    capture::Assembly assembly = capture::assemble(
        source.transactions, [&](const Exchange& exchange) -> std::optional<Bytes> {
            indexFor(ring, exchange);
            Evidence evidence = gather(exchange, ring, std::make_shared<KeyMemo>());
            addStandIns(evidence, 0);
            const Attempt first = attempt(evidence, {}, 2);
            return first.known.has(Value::C_R) ? std::optional(first.known.at(Value::C_R))
                                               : std::nullopt;
        });
    std::vector<Exchange>& exchanges = assembly.exchanges;
    exchanges.insert(exchanges.end(), source.exchanges.begin(), source.exchanges.end());
    for (const auto& [frame, finding] : source.remarks)
        for (std::size_t i = exchanges.size(); i-- > 0;)
            if (exchanges[i].messages.front().place.number <= frame) {
                exchanges[i].findings.push_back(finding);
                break;
            }
    for (const Exchange& exchange : exchanges)
        indexFor(ring, exchange);

    std::vector<std::unique_ptr<SessionReport>> reports(exchanges.size());
    forEachInParallel(exchanges.size(), [&](std::size_t i) {
        if (stop.stop_requested())
            throw InputError("cancelled");
        reports[i] = std::make_unique<SessionReport>(examine(std::move(exchanges[i]), ring, i));
    });
    Analysis analysis{{}, source.warnings, source.contents, source.isText};
    analysis.sessions.reserve(reports.size());
    for (std::unique_ptr<SessionReport>& report : reports)
        analysis.sessions.push_back(std::move(*std::exchange(report, nullptr)));
    if (assembly.orphans > 0)
        analysis.warnings.push_back(
            cat("No message_1 was found for ", counted(assembly.orphans, "later message"), "."));
    return analysis;
}

} // namespace edhoc::analysis
