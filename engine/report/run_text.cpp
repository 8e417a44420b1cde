#include "engine/report/run_report.h"

#include "engine/report/extension_report.h"
#include "engine/report/layout.h"

namespace edhoc::report {
namespace {

using Rows = std::vector<std::vector<std::string>>;

void addFields(Rows& rows, const std::vector<Field>& fields, const std::string& indent) {
    for (const Field& field : fields) {
        const bool isOpened = !field.children.empty();
        const bool decrypted = isOpened && field.value && !isEad(*field.value);
        rows.push_back({indent + field.name, cat(field.span.size, " B"),
                        decrypted  ? "decrypts to:"
                        : isOpened ? ""
                                   : shortened(field.text, 67)});
        addFields(rows, field.children, indent + "  ");
    }
}

std::string steps(const Trace& trace) {
    std::string text = "Steps\n";
    for (Step step = 0; step < trace.events.size(); ++step) {
        const Event& event = trace.events[step];
        std::string caption = event.caption;
        if (event.fault && !trace.cite(event.fault->section).empty())
            caption += cat(" See ", trace.cite(event.fault->section), ".");
        if (event.outcome == State::Completed)
            caption += " It has completed.";
        text += wrapped(cat(step < 9 ? "   " : "  ", step + 1, "  "), caption);
    }
    return text;
}

std::string messages(const Trace& trace) {
    std::string text;
    for (const Message& message : trace.messages) {
        text += cat("\n", nameOf(message.kind), ", ", counted(message.bytes.size(), "byte"),
                    ", from ", trace.actors[message.from],
                    message.claimedSender ? " as " + *message.claimedSender : "", " to ",
                    trace.actors[message.to], "\n");
        const std::string hex = toHex(message.bytes);
        for (std::size_t at = 0; at < hex.size(); at += 96)
            text += cat("  ", hex.substr(at, 96), "\n");
        Rows rows;
        addFields(rows, message.fields, "");
        text += columns(rows, 4) + extensionsText(extensionsOf(trace, message), 4);
    }
    return text;
}

bool isKeyMaterial(Category category) {
    return category != Category::Public && category != Category::Identity &&
           category != Category::Confidential;
}

std::string values(const Trace& trace) {
    if (!trace.focus)
        return "";
    const Session& focus = trace.sessions[*trace.focus];
    const ValueTable none;
    const ValueTable& other = focus.counterpart ? trace.sessions[*focus.counterpart].values : none;
    const bool isInitiator = focus.role == Role::Initiator;
    const std::array<std::pair<const char*, const ValueTable*>, 3> holders{
        {{"I", isInitiator ? &focus.values : &other},
         {"R", isInitiator ? &other : &focus.values},
         {"A", &focus.adversary}}};
    Rows rows;
    for (const Value value : trace.values()) {
        // One row for each distinct value, with the letters of those who have it.
        std::vector<std::pair<Bytes, std::string>> distinct;
        for (std::size_t i = 0; i < holders.size() && isKeyMaterial(trace.info(value).category);
             ++i) {
            const auto known = holders.at(i).second->find(value);
            if (known == holders.at(i).second->end())
                continue;
            auto row = std::ranges::find(distinct, known->second.bytes,
                                         &std::pair<Bytes, std::string>::first);
            if (row == distinct.end())
                row = distinct.insert(row, {known->second.bytes, "..."});
            row->second.replace(i, 1, holders.at(i).first);
        }
        for (const auto& [bytes, letters] : distinct)
            rows.push_back({trace.name(value), letters, shortened(toHex(bytes), 96)});
    }
    return "\nKeys, and who has them: Initiator, Responder, Adversary\n" + columns(rows);
}

std::string outcome(const Trace& trace) {
    std::string text = "\nSessions\n";
    for (SessionId id = 0; id < trace.sessions.size(); ++id) {
        const Session& session = trace.sessions[id];
        text += cat("  ", trace.label(id), ", ", nameOf(session.role), ": ", nameOf(session.state),
                    session.peer ? ", peer " + *session.peer : "", "\n");
    }
    text += "\nProperties\n";
    for (const Verdict& verdict : trace.verdicts) {
        std::string lead =
            cat("  ", verdict.outcome == Outcome::Violated ? "VIOLATED" : nameOf(verdict.outcome));
        lead.resize(12, ' ');
        lead += nameOf(verdict.property);
        lead.resize(35, ' ');
        text += wrapped(lead, verdict.text);
    }
    return text;
}

} // namespace

std::string headline(const Parameters& parameters) {
    return cat(definitionOf(parameters).title(), ", method ", static_cast<int>(parameters.method),
               " (", nameOf(parameters.method), "), suite ", suiteName(parameters.suiteId));
}

std::string runText(const Trace& trace, const Exports& exports) {
    std::string text = trace.resumes
                           ? runText(*trace.resumes) + "\nResumed with rPSK and rKID, as "
                                                       "exported from the handshake above:\n"
                           : "";
    text += cat(headline(trace.parameters), " (", describe(trace.parameters.suite()), ")\n");
    if (trace.seed)
        text += cat("Seed ", *trace.seed, "\n");
    for (const std::string& departure : trace.departures)
        text += cat("NOT THE SPECIFIED PROTOCOL, ", departure, "\n");
    for (const std::string& note : trace.notes)
        text += wrapped("", note);
    text += cat("\n", steps(trace), messages(trace), values(trace));
    for (const auto& [role, keys] : exports) {
        Rows rows;
        for (const auto& [name, bytes] : keys)
            rows.push_back({name, toHex(bytes)});
        text += cat("\nDerived afterwards by the ", nameOf(role), "\n", columns(rows));
    }
    return text + outcome(trace);
}

} // namespace edhoc::report
