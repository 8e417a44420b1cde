#include "engine/analysis/analysis.h"

#include "engine/trace/recorder.h"

namespace edhoc::analysis {
namespace {

/// A few words for a diagram.
std::string briefly(const capture::Finding& finding, const Definition& protocol) {
    if (finding.contrast)
        return cat(protocol.nameOf(finding.contrast->value), " differs");
    std::string words = finding.id;
    std::ranges::replace(words, '-', ' ');
    return words;
}

ProtectedRecord recordOf(const Analysis& analysis, const SessionReport& session,
                         const ProtectedMessage& message) {
    ProtectedRecord record{.from = static_cast<ActorId>(message.sender),
                           .title = message.isRequest ? "OSCORE request" : "OSCORE response",
                           .caption = "",
                           .place = analysis.describe(message.place),
                           .fate = message.fate,
                           .bytes = message.payload};
    record.caption = cat("The ", record.title, " in ", record.place,
                         message.content ? " decrypts." : " is not decrypted.");
    if (message.content) {
        const Unprotected& content = session.oscore[*message.content];
        record.title =
            cat(coap::describe(content.code), message.isRequest ? " " + content.path : "");
    } else if (message.clearCode) {
        record.title = cat(coap::describe(*message.clearCode), " in the clear");
        record.caption = cat("The answer in ", record.place, " has no OSCORE.");
    }
    // A kind of finding is told once, for the first message that has it.
    for (const bool exactly : {false, true}) {
        const auto finding =
            std::ranges::find_if(session.findings, [&](const capture::Finding& one) {
                return !one.message && one.place &&
                       (exactly ? one.place->number == message.place.number
                                : message.fate == ProtectedRecord::Fate::Faulty &&
                                      one.severity == capture::Severity::Error);
            });
        if (finding != session.findings.end())
            record.caption = finding->headline();
    }
    return record;
}

/// The receiver's verdict on one message: the checks that pass, then each error.
Event verdictOn(const SessionReport& session, std::size_t index) {
    const MessageKind kind = session.exchange.messages[index].kind;
    const auto receiver = static_cast<SessionId>(opposite(session.exchange.senderOf(index)));
    Event event{EventKind::Process, receiver, "", "", receiver, index};
    std::vector<std::string> sentences;
    if (index < session.result.readings.size())
        event.checks = session.result.readings[index].checks;
    std::ranges::transform(event.checks, std::back_inserter(sentences), &Check::text);
    event.caption = cat(nameOf(kind), ": ",
                        sentences.empty() ? "nothing could be checked" : listOf(sentences), ".");
    for (const capture::Finding& finding : session.findings) {
        if (kind == MessageKind::Error && finding.id == nameOf(FaultId::ErrorReceived))
            event.caption = finding.text;
        if (finding.message != kind || finding.severity != capture::Severity::Error)
            continue;
        event.checks.push_back({CheckResult::Failed, briefly(finding, session.definition()), {}});
        if (event.fault)
            continue;
        event.caption = finding.headline();
        event.fault = Fault{FaultId::CheckFailed,
                            kind,
                            briefly(finding, session.definition()),
                            finding.marked().offset,
                            finding.headline(),
                            {}};
        event.faultLength = finding.length > 0 ? finding.marked().size : 0;
    }
    if (event.checks.empty())
        event.title = kind == MessageKind::Error ? "gets an error" : "not verified";
    return event;
}

Trace handshakeOf(const Analysis& analysis, std::size_t index) {
    const SessionReport& session = analysis.sessions.at(index);
    const capture::Exchange& exchange = session.exchange;
    const Knowledge& known = session.result.known;
    Recorder recorder(known.parameters());
    Trace& trace = recorder.trace();
    trace.observed = true;
    for (const Role role : allOf<Role>()) {
        Session& side = trace.sessions.emplace_back();
        side.role = role;
        side.actor = recorder.addActor(nameOf(role));
        side.schedule = known.schedule();
        side.counterpart = static_cast<SessionId>(opposite(role));
    }
    std::size_t learned = 0;
    for (std::size_t i = 0; i < exchange.messages.size(); ++i) {
        const capture::Captured& message = exchange.messages[i];
        const auto from = static_cast<ActorId>(exchange.senderOf(i));
        recorder.addMessage(message.kind, message.bytes, from, Provenance::Honest);
        trace.messages[i].to = 1 - from;
        recorder.link(i, 0, &known);
        recorder.link(i, 1, &known);
        const std::string place = analysis.describe(message.place);
        Event transit{EventKind::Transit,
                      from,
                      place,
                      cat(nameOf(message.kind), " (", counted(message.bytes.size(), "byte"), ")",
                          place.empty() ? "" : " in ", place, "."),
                      from,
                      i};
        transit.to = 1 - from;
        const Step step = recorder.addEvent(std::move(transit));

        Event verdict = verdictOn(session, i);
        for (;
             i < session.result.readings.size() && learned < session.result.readings[i].knownAfter;
             ++learned) {
            const Value value = known.order()[learned];
            verdict.values.push_back(value);
            for (Session& side : trace.sessions)
                if (const RoleValues& theirs = valuesOf(opposite(side.role));
                    value != theirs.privateKey && value != theirs.ephemeralKey)
                    side.values[value] = {*known.find(value),
                                          known.find(value)->origin == Origin::Derived ? step + 1
                                                                                       : step};
        }
        recorder.addEvent(std::move(verdict));
    }
    for (const ProtectedMessage& message : session.traffic)
        trace.traffic.push_back(recordOf(analysis, session, message));
    for (const Value value : trace.values())
        for (const capture::Finding& finding : session.findings)
            if (!trace.parting && finding.contrast && finding.contrast->value == value)
                trace.parting = value;
    trace.focus = 0;
    trace.title = cat("Session ", index + 1, " of ", analysis.sessions.size(), ": ",
                      session.standing(), " (", session.protocol(), ")");
    if (known.schedule() != Schedule::of(known.parameters()))
        trace.notes.emplace_back("The values are those that follow from the mistake.");
    if (exchange.initiator)
        trace.notes.push_back(cat("Initiator ", exchange.initiator->describe(), ", Responder ",
                                  exchange.responder->describe(), "."));
    std::ranges::move(draftNotesOf(known.parameters()), std::back_inserter(trace.notes));
    if (session.resumes)
        trace.notes.push_back(cat("The PSK is the rPSK of session ", *session.resumes + 1, "."));
    return std::move(trace);
}

} // namespace

Trace traceOf(const Analysis& analysis, std::size_t session) {
    Trace trace = handshakeOf(analysis, session);
    if (const std::optional<std::size_t> earlier = analysis.sessions[session].resumes)
        trace.resumes = std::make_shared<const Trace>(handshakeOf(analysis, *earlier));
    return trace;
}

} // namespace edhoc::analysis
