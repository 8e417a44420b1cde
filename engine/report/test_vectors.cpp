#include "engine/report/diagram_text.h"

#include "engine/protocol/definition/content.h"
#include "engine/report/layout.h"
#include "engine/report/run_report.h"

namespace edhoc::report {
namespace {

using enum Value;

std::string prose(const std::string& text) {
    std::string escaped;
    for (const char letter : text)
        escaped +=
            cat(std::string_view("<>[]*`\\{}").find(letter) != std::string_view::npos ? "\\" : "",
                std::string(1, letter));
    return join(brokenInto(escaped, draftWidth), "\n") + "\n\n";
}

std::string block(const std::string& name, std::string_view form, const Bytes& bytes) {
    constexpr std::size_t perLine = 23;
    std::string text =
        cat("~~~~~~~~\n", name, " (", form, ") (", counted(bytes.size(), "byte"), ")");
    for (std::size_t i = 0; i < bytes.size(); ++i)
        text += cat(i % perLine == 0 ? "\n" : " ", toHex(Bytes{bytes[i]}));
    return text + "\n~~~~~~~~\n\n";
}

std::string_view formOf(const ValueInfo& info, const Bytes& bytes) {
    const Value value = info.value;
    if (info.notation == Notation::Raw)
        return "Raw Value";
    const bool isSequence =
        isEad(value) || definition::isOwn(value) ||
        contains(std::array{message_1, message_2, message_3, message_4, PLAINTEXT_2, PLAINTEXT_3,
                            PLAINTEXT_4, context_2, context_3, data_2, data_3},
                 value);
    return isSequence || bytes.empty() ? "CBOR Sequence" : "CBOR Data Item";
}

std::string_view headingBefore(Value value, Value first) {
    return value == first     ? "Credentials"
           : value == METHOD  ? "message_1"
           : value == Y       ? "message_2"
           : value == EAD_3   ? "message_3"
           : value == TH_4    ? "TH_4"
           : value == EAD_4   ? "message_4"
           : value == PRK_out ? "Output"
                              : "";
}

} // namespace

std::string testVectors(const Trace& trace) {
    std::string text = trace.resumes ? testVectors(*trace.resumes) : "";
    text += cat("# ", headline(trace.parameters), "\n\n",
                prose(cat("The cipher suite has ", describe(trace.parameters.suite()), ".")));
    for (const std::string& departure : trace.departures)
        text += prose("Not as specified; " + departure + ".");
    for (const std::string& note : trace.notes)
        text += prose(note);
    if (!trace.focus)
        return text;
    const Session& focus = trace.sessions[*trace.focus];
    ValueTable values = focus.values;
    // The peer's private keys belong here only if it took part in this very session.
    if (const Session* peer = focus.counterpart ? &trace.sessions[*focus.counterpart] : nullptr;
        peer != nullptr && peer->values.contains(message_2) && values.contains(message_2) &&
        peer->values.at(message_2).bytes == values.at(message_2).bytes)
        values.insert(peer->values.begin(), peer->values.end());

    std::string_view heading;
    for (const Value value : trace.values()) {
        if (const std::string_view next = headingBefore(value, trace.values().front());
            !next.empty())
            heading = next;
        const auto found = values.find(value);
        if (found == values.end())
            continue;
        if (!heading.empty())
            text += cat("## ", std::exchange(heading, {}), "\n\n");
        const TracedValue& known = found->second;
        const std::string name = trace.name(value);
        text += prose(std::string(trace.info(value).explanation));
        if (known.rule != nullptr)
            text += cat("    ",
                        join(brokenInto(cat(name, " = ", known.rule->formula), draftWidth - 8),
                             "\n        "),
                        "\n\n");
        text += block(name, formOf(trace.info(value), known.bytes), known.bytes);
        if (value == C_I || value == C_R)
            text += block(name, "CBOR Data Item",
                          encodeIdentifier(known.bytes, trace.definition().conventions()));
    }
    return text;
}

} // namespace edhoc::report
