#include "engine/analysis/analysis.h"

#include "engine/trace/recorder.h"

namespace edhoc::analysis {
namespace {

/// The receiver's verdict on one message: the checks that pass, then each error.
Event verdictOn(const SessionReport& session, std::size_t index) {
    const MessageKind kind = session.exchange.messages[index].kind;
    const auto receiver = static_cast<SessionId>(index % 2 == 0 ? 1 : 0);
    Event event{EventKind::Process, receiver, "", "", receiver, index};
    std::vector<std::string> sentences;
    if (index < session.result.readings.size())
        event.checks = session.result.readings[index].checks;
    for (const Check& check : event.checks)
        sentences.push_back(check.text);
    event.caption = cat(nameOf(kind), ": ",
                        sentences.empty() ? "nothing could be checked" : listOf(sentences), ".");
    for (const capture::Finding& finding : session.findings) {
        if (kind == MessageKind::Error && finding.id == nameOf(FaultId::ErrorReceived))
            event.caption = finding.text;
        if (finding.message != kind || finding.severity != capture::Severity::Error)
            continue;
        event.checks.push_back({CheckResult::Failed, finding.id, {}});
        event.caption = cat(nameOf(kind), " fails: ", finding.id, ".");
        if (!event.fault)
            event.fault = Fault{FaultId::CheckFailed, kind, finding.id, finding.offset.value_or(0),
                                "see the findings",   {}};
    }
    if (event.checks.empty())
        event.title = kind == MessageKind::Error ? "gets an error" : "not verified";
    return event;
}

} // namespace

Trace traceOf(const Analysis& analysis, std::size_t index) {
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
        const ActorId from = i % 2;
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
    trace.focus = 0;
    trace.title = cat("Session ", index + 1, " of ", analysis.sessions.size(), ": ",
                      nameOf(session.status), " (", session.protocol(), ")");
    if (known.schedule() != Schedule::of(known.parameters()))
        trace.notes.emplace_back("The values are those that follow from the mistake.");
    if (exchange.initiator)
        trace.notes.push_back(cat("Initiator ", exchange.initiator->describe(), ", Responder ",
                                  exchange.responder->describe(), "."));
    return std::move(trace);
}

} // namespace edhoc::analysis
