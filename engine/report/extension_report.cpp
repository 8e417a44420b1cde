#include "engine/report/extension_report.h"

#include "engine/protocol/observer.h"
#include "engine/report/layout.h"

#include <nlohmann/json.hpp>

namespace edhoc::report {

std::vector<ead::Extension> extensionsOf(const Trace& trace, const Message& message) {
    return ead::extensionsIn(message.kind, message.bytes, message.fields, trace.definition());
}

std::vector<ead::Extension> extensionsOf(const analysis::SessionReport& session,
                                         std::size_t message) {
    const capture::Captured& captured = session.exchange.messages.at(message);
    const Knowledge& known = session.result.known;
    const std::vector<analysis::Reading>& readings = session.result.readings;
    const auto sizeOf = [&](Value value) { return known.has(value) ? known.at(value).size() : 0; };
    // Most messages have nothing to show, and are not taken apart again.
    const bool mayHaveAny = captured.kind == MessageKind::Error ||
                            (captured.kind == MessageKind::Message1
                                 ? sizeOf(Value::EAD_1) > 0 || sizeOf(Value::SUITES_I) != 1
                                 : sizeOf(valuesOf(captured.kind).ead) > 0 &&
                                       message < readings.size() && readings[message].opened);
    if (!mayHaveAny)
        return {};
    return ead::extensionsIn(
        captured.kind, captured.bytes,
        dissect(captured.kind, captured.bytes, known.parameters().profile, &known),
        session.definition());
}

std::string extensionsText(const std::vector<ead::Extension>& extensions, std::size_t indent) {
    constexpr std::size_t maxShown = 20;
    const std::string margin(indent, ' ');
    std::string text;
    for (const ead::Extension& extension :
         std::span(extensions).first(std::min(extensions.size(), maxShown)))
        text += wrapped(cat(margin, extension.field, ": "), extension.describe());
    if (extensions.size() > maxShown)
        text += cat(margin, "and ", extensions.size() - maxShown, " more, which --json lists\n");
    return text;
}

void addExtensions(nlohmann::ordered_json& message, const std::vector<ead::Extension>& extensions) {
    using Object = nlohmann::ordered_json;
    for (const ead::Extension& extension : extensions) {
        Object meanings = Object::array();
        for (const ead::Meaning& meaning : extension.meanings) {
            Object parts = Object::array();
            for (const ead::Part& part : meaning.parts)
                parts.push_back({{"name", part.name}, {"text", part.text}});
            meanings.push_back({{"name", meaning.name},
                                {"source", meaning.source},
                                {"guess", meaning.isGuess()},
                                {"parts", std::move(parts)}});
        }
        message["extensions"].push_back({{"field", extension.field},
                                         {"offset", extension.span.offset},
                                         {"size", extension.span.size},
                                         {"number", extension.number},
                                         {"text", extension.describe()},
                                         {"meanings", std::move(meanings)}});
    }
}

} // namespace edhoc::report
