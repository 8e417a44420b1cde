#include "engine/report/diagram_text.h"

#include "engine/report/layout.h"
#include "engine/report/run_report.h"

namespace edhoc::report {
namespace {

/// "G_Y, Enc( C_R, ID_CRED_R, Signature_or_MAC_2 )", as the RFC's own figures have it.
std::string fieldList(const std::vector<Field>& fields, Method method) {
    // Method 4 has a keystream outside, and the AEAD inside that.
    const auto hasNoTag = [method](Value ciphertext) {
        return ciphertext == Value::CIPHERTEXT_2 ||
               (method == Method::Psk && ciphertext == Value::CIPHERTEXT_3);
    };
    std::vector<std::string> names;
    for (const Field& field : fields) {
        if (field.children.empty() || (field.value && isEad(*field.value)))
            names.push_back(field.name);
        else if (!field.value)
            names.push_back(fieldList(field.children, method));
        else
            names.push_back(cat(hasNoTag(*field.value) ? "Enc( " : "AEAD( ",
                                fieldList(field.children, method), " )"));
    }
    return join(names, ", ");
}

std::string titleOf(const Trace& trace, const Event& event) {
    const Message& message = trace.messages[event.message.value()];
    return cat(nameOf(message.kind), " (", counted(message.bytes.size(), "byte"),
               event.title.empty() ? "" : ", ", event.title, ")");
}

/// What is worth a note beside a lifeline; empty for routine.
std::string noteOf(const Trace& trace, const Event& event) {
    std::vector<std::string> parts;
    std::vector<std::string> values;
    for (const Value value : highlightsOf(event))
        values.push_back(trace.name(value));
    if (event.kind == EventKind::Learn)
        parts.push_back("learns " + join(values, ", "));
    else if (!event.title.empty())
        parts.push_back(event.title);
    if (!event.checks.empty() &&
        (event.checks.back().result != CheckResult::Passed ||
         trace.messages[event.message.value()].kind != MessageKind::Message1))
        parts.push_back(event.checks.back().text);
    if (event.outcome)
        parts.push_back(event.outcome == State::Completed
                            ? "completes with " +
                                  trace.sessions[event.session.value()].peer.value_or("")
                            : "aborts");
    return join(parts, "; ");
}

/// Those who send, receive or do something.
std::vector<ActorId> activeActors(const Trace& trace) {
    std::vector<ActorId> active;
    for (ActorId actor = 0; actor < trace.actors.size(); ++actor)
        if (actor != trace.adversary ||
            std::ranges::any_of(trace.events, [actor](const Event& event) {
                return event.actor == actor ||
                       (event.kind == EventKind::Transit && event.to == actor);
            }))
            active.push_back(actor);
    return active;
}

std::vector<std::string> captionsOf(const Trace& trace) {
    std::vector<std::string> captions{trace.observed ? trace.title : headline(trace.parameters)};
    for (const std::string& departure : trace.departures)
        captions.push_back("Not as specified; " + departure);
    return captions;
}

/// Anything that could be syntax becomes an entity code.
std::string mermaidText(std::string_view text) {
    std::string safe;
    for (const char letter : printable(text)) {
        const auto byte = static_cast<unsigned char>(letter);
        if (byte > 127 || std::isalnum(byte) != 0 ||
            std::string_view(" _,.()-").find(letter) != std::string_view::npos)
            safe += letter;
        else
            safe += cat("#", byte, ";");
    }
    return safe;
}

std::string mermaid(const Trace& trace) {
    std::string text = "sequenceDiagram\n";
    const std::vector<ActorId> actors = activeActors(trace);
    for (const ActorId actor : actors)
        text += cat("    participant P", actor, " as ", mermaidText(trace.actors[actor]), "\n");
    for (const std::string& caption :
         actors.empty() ? std::vector<std::string>() : captionsOf(trace))
        text += cat("    Note over P", actors.front(), ",P", actors.back(), ": ",
                    mermaidText(caption), "\n");
    for (const Event& event : trace.events) {
        if (event.kind == EventKind::Transit) {
            const char* arrow = event.passage == Passage::Dropped    ? "-x"
                                : event.passage == Passage::InFlight ? "-->>"
                                                                     : "->>";
            text += cat("    P", event.actor, arrow, "P", event.to, ": ",
                        mermaidText(titleOf(trace, event)), "<br/>",
                        mermaidText(fieldList(trace.messages[event.message.value()].fields,
                                              trace.parameters.method)),
                        "\n");
        } else if (const std::string note = noteOf(trace, event); !note.empty()) {
            text += cat("    Note over P", event.actor, ": ", mermaidText(note), "\n");
        }
    }
    return text;
}

class AsciiDrawing {
public:
    explicit AsciiDrawing(const Trace& trace) : trace_(trace), actors_(activeActors(trace)) {}

    std::string draw() && {
        std::string names(draftWidth, ' ');
        for (const ActorId actor : actors_)
            place(names, plain(trace_.actors[actor]).substr(0, draftWidth / 4), laneOf(actor), 0,
                  draftWidth);
        emit(names);
        for (const Event& event : trace_.events) {
            if (event.kind == EventKind::Transit)
                addTransit(event);
            else if (const std::string note = noteOf(trace_, event); !note.empty())
                addNote(event.actor, note);
        }
        emit(lifelines());
        text_ += "\n";
        for (const std::string& caption : captionsOf(trace_))
            for (const std::string& line : brokenInto(plain(caption), draftWidth))
                emit(line);
        return std::move(text_);
    }

private:
    static std::string plain(std::string text) {
        std::ranges::replace_if(
            text, [](unsigned char byte) { return byte < ' ' || byte > '~'; }, '?');
        return text;
    }

    /// Centred, but within the columns `from` to `to`.
    static void place(std::string& line, const std::string& text, std::size_t centre,
                      std::size_t from, std::size_t to) {
        const std::size_t wanted = centre - std::min(centre, text.size() / 2);
        line.replace(std::max(from, std::min(wanted, to - text.size())), text.size(), text);
    }

    [[nodiscard]] std::size_t laneOf(ActorId actor) const {
        const auto index =
            static_cast<std::size_t>(std::ranges::find(actors_, actor) - actors_.begin());
        return (draftWidth - 1) * index / std::max<std::size_t>(actors_.size() - 1, 1);
    }

    [[nodiscard]] std::string lifelines() const {
        std::string line(draftWidth, ' ');
        for (const ActorId actor : actors_)
            line[laneOf(actor)] = '|';
        return line;
    }

    void emit(const std::string& line) {
        text_ += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
    }

    void write(const std::string& text, std::size_t centre, std::size_t width) {
        for (const std::string& part : brokenInto(plain(text), width)) {
            std::string line = lifelines();
            place(line, " " + part + " ", centre, 1, draftWidth - 1);
            emit(line);
        }
    }

    void addNote(ActorId actor, const std::string& note) {
        emit(lifelines());
        write("[" + note + "]", laneOf(actor), 30);
    }

    void addTransit(const Event& event) {
        const std::size_t from = laneOf(event.actor);
        const std::size_t to = event.to != event.actor ? laneOf(event.to)
                               : from < draftWidth / 2 ? from + 12
                                                       : from - 12;
        const std::size_t left = std::min(from, to);
        const std::size_t span = std::max(from, to) - left;
        const std::size_t width = std::max<std::size_t>(span, 24) - 4;
        emit(lifelines());
        write(fieldList(trace_.messages[event.message.value()].fields, trace_.parameters.method),
              left + span / 2, width);
        std::string line = lifelines();
        line.replace(left + 1, span - 1, span - 1, event.passage == Passage::InFlight ? '.' : '-');
        line[from] = '+';
        line[from < to ? to - 1 : to + 1] = event.passage == Passage::Dropped ? 'X'
                                            : from < to                       ? '>'
                                                                              : '<';
        emit(line);
        write(titleOf(trace_, event), left + span / 2, width);
    }

    const Trace& trace_;
    std::vector<ActorId> actors_;
    std::string text_;
};

} // namespace

std::string diagramText(const Trace& trace, TextDiagram form) {
    return (trace.resumes ? diagramText(*trace.resumes, form) + "\n" : "") +
           (form == TextDiagram::Mermaid ? mermaid(trace) : AsciiDrawing(trace).draw());
}

} // namespace edhoc::report
