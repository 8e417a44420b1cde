// The JSON of runs, searches, analyses and probes.

#include "engine/report/analysis_report.h"
#include "engine/report/probe_report.h"
#include "engine/report/run_report.h"
#include "engine/report/search_report.h"

#include "engine/lab/files/scenario_file.h"
#include "engine/lab/prose/story.h"
#include "engine/report/extension_report.h"
#include "engine/report/json_format.h"

#include <nlohmann/json.hpp>

#include <ostream>

namespace edhoc::report {
namespace {

using Json = nlohmann::ordered_json;

template <typename Optional>
Json orNull(const Optional& optional) {
    return optional ? Json(*optional) : Json();
}

std::string dump(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string line(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// The bundled definition that it is, or extends. EDHOC-PSK is a method of RFC 9528.
std::string revisionOf(const Definition& protocol) {
    return protocol.baseName().empty() || protocol.hasPsk() ? nameOf(protocol.revision())
                                                            : protocol.baseName();
}

Json valuesJson(const Trace& trace, const ValueTable& table) {
    Json values = Json::object();
    for (const auto& [value, known] : table)
        if (isListed(value, known))
            values[trace.name(value)] = toHex(known.bytes);
    return values;
}

Json faultJson(const Fault& fault, const Trace& trace) {
    return {{"id", nameOf(fault.id)}, {"message", nameOf(fault.message)},
            {"field", fault.field},   {"offset", fault.offset},
            {"text", fault.reason},   {"section", trace.cite(fault.section)}};
}

Json stateJson(const Trace& trace, const Session& session) {
    Json json{{"device", trace.actors[session.actor]},
              {"role", nameOf(session.role)},
              {"state", nameOf(session.state)},
              {"peer", orNull(session.peer)}};
    if (session.fault)
        json["fault"] = faultJson(*session.fault, trace);
    return json;
}

Json partyJson(const Trace& trace, Role role, const Exports& exports) {
    const Session* session = trace.lastSession(role);
    if (session == nullptr)
        return {{"device", nameOf(deviceOf(role))},
                {"role", nameOf(role)},
                {"state", nameOf(State::Idle)},
                {"peer", nullptr},
                {"values", Json::object()}};
    Json json = stateJson(trace, *session);
    json["values"] = valuesJson(trace, session->values);
    if (const auto keys = exports.find(role); keys != exports.end())
        for (const auto& [name, bytes] : keys->second)
            json["exports"][name] = toHex(bytes);
    return json;
}

Json messagesJson(const Trace& trace) {
    Json messages = Json::array();
    for (const Message& message : trace.messages) {
        messages.push_back({{"name", nameOf(message.kind)},
                            {"hex", toHex(message.bytes)},
                            {"from", trace.actors[message.from]},
                            {"to", trace.actors[message.to]}});
        if (message.claimedSender)
            messages.back()["as"] = *message.claimedSender;
        addExtensions(messages.back(), extensionsOf(trace, message));
    }
    return messages;
}

Json traceJson(const Trace& trace, const Exports& exports) {
    Json json{{"format", outputFormat},
              {"revision", revisionOf(trace.definition())},
              {"protocol", trace.definition().name()},
              {"method", static_cast<int>(trace.parameters.method)},
              {"suite", trace.parameters.suiteId},
              {"seed", orNull(trace.seed)},
              {"departures", trace.departures},
              {"notes", trace.notes},
              {"messages", messagesJson(trace)},
              {"initiator", partyJson(trace, Role::Initiator, exports)},
              {"responder", partyJson(trace, Role::Responder, exports)},
              {"sessions", Json::array()}};
    for (const Session& session : trace.sessions)
        json["sessions"].push_back(stateJson(trace, session));
    json["adversary"]["values"] =
        valuesJson(trace, trace.focus ? trace.sessions[*trace.focus].adversary : ValueTable());
    for (const Verdict& verdict : trace.verdicts)
        json["properties"][nameOf(verdict.property)] = {{"verdict", nameOf(verdict.outcome)},
                                                        {"text", verdict.text}};
    return json;
}

Json reportJson(const analysis::Analysis& analysis, const analysis::SessionReport& session) {
    const capture::Exchange& exchange = session.exchange;
    const Definition& protocol = session.definition();
    Json json{{"revision", nameOf(exchange.revision)}, {"protocol", protocol.name()},
              {"method", orNull(session.method)},      {"suite", orNull(session.suite)},
              {"status", nameOf(session.status)},      {"summary", session.summary()}};
    if (session.resumes)
        json["resumes"] = *session.resumes + 1;
    if (exchange.initiator) {
        json["initiator"] = exchange.initiator->describe();
        json["responder"] = exchange.responder->describe();
    }
    for (const capture::Captured& message : exchange.messages) {
        Json& entry = json["messages"].emplace_back();
        entry["name"] = nameOf(message.kind);
        entry["hex"] = toHex(message.bytes);
        if (message.place.number > 0)
            entry[analysis.isText ? "line" : "frame"] = message.place.number;
        if (message.place.time)
            entry["time"] = *message.place.time;
        addExtensions(entry, extensionsOf(session, json["messages"].size() - 1));
    }
    Json& values = json["values"] = Json::object();
    const Knowledge& known = session.result.known;
    // Where the peer speaks another protocol, a value also keeps the name that was expected.
    const Definition& expected = definitionOf(exchange.profile());
    for (const Value value : known.order())
        for (const Definition* naming : {&protocol, &expected})
            if (isListed(value, *known.find(value)))
                values[naming->nameOf(value)] = toHex(known.at(value));
    json["findings"] = Json::array();
    for (const capture::Finding& finding : session.findings) {
        Json entry{{"id", finding.id},
                   {"severity", nameOf(finding.severity)},
                   {"message", finding.message ? nameOf(*finding.message) : "oscore"},
                   {"text", finding.text},
                   {"offset", orNull(finding.offset)}};
        if (const std::optional<capture::Contrast>& contrast = finding.contrast)
            entry["contrast"] = {{"value", protocol.nameOf(contrast->value)},
                                 {"expected", toHex(contrast->expected)},
                                 {"used", toHex(contrast->used)}};
        json["findings"].push_back(std::move(entry));
    }
    json["oscore"] = Json::array();
    for (const analysis::Unprotected& message : session.oscore)
        json["oscore"].push_back({{"code", coap::describe(message.code)},
                                  {"path", message.path},
                                  {"payload", toHex(message.payload)},
                                  {"frame", message.place.number}});
    return json;
}

/// One item on each line.
std::string itemsJson(const std::vector<capture::Item>& items) {
    std::string text = "[";
    for (const capture::Item& item : items)
        text += cat(text.size() == 1 ? "\n" : ",\n", line({{"kind", nameOf(item.kind)},
                                                           {"name", item.name},
                                                           {"file", item.file},
                                                           {"numbers", item.numbers},
                                                           {"count", item.count},
                                                           {"used", item.used},
                                                           {"reason", item.reason}}));
    return text + "]";
}

} // namespace

std::string accountJson(const analysis::Analysis& analysis) {
    std::vector<capture::Item> unused = analysis.unused;
    std::ranges::copy_if(analysis.keys, std::back_inserter(unused),
                         [](const capture::Item& key) { return !key.used; });
    return cat("\"unused\": ", itemsJson(unused), ", \"keys\": ", itemsJson(analysis.keys));
}

std::string analysisJsonHead(const std::string& contents,
                             const std::vector<std::string>& warnings) {
    return cat("{\"format\": ", outputFormat, ", \"contents\": ", line(contents),
               ", \"warnings\": ", line(warnings), ", \"sessions\": [");
}

std::string sessionJson(const analysis::Analysis& analysis,
                        const analysis::SessionReport& session) {
    return line(reportJson(analysis, session));
}

std::string probeJson(const live::ProbeReport& report) {
    Json json{{"format", outputFormat},
              {"methods", report.methods},
              {"suites", report.suites},
              {"requests", report.requests},
              {"results", Json::array()}};
    for (const live::ProbeRow& row : report.rows) {
        Json entry{{"id", row.id},
                   {"title", row.title},
                   {"result", nameOf(row.result)},
                   {"section", cat("RFC 9528, ", row.section)},
                   {"text", row.text},
                   {"sessions", Json::array()}};
        const analysis::Analysis analysis =
            analysis::analyse(live::sourceOf({&row.recording, 1}), {});
        for (const analysis::SessionReport& session : analysis.sessions)
            entry["sessions"].push_back(reportJson(analysis, session));
        json["results"].push_back(std::move(entry));
    }
    return dump(json);
}

std::string runJson(const Trace& trace, const Exports& exports) {
    if (!trace.resumes)
        return dump(traceJson(trace, exports));
    Json json = traceJson(*trace.resumes, {});
    json["resumption"] = traceJson(trace, exports);
    return dump(json);
}

std::string searchJson(const SearchRequest& request, const std::vector<SearchResult>& results) {
    Json json{{"format", outputFormat},
              {"revision", revisionOf(request.settings.protocol())},
              {"protocol", request.settings.protocol().name()},
              {"sessions", request.bounds.sessions},
              {"early_ephemerals", request.bounds.earlyEphemerals},
              {"may_reveal", describe(request.bounds.allowance())},
              {"scope", describeScope(request)},
              {"results", Json::array()}};
    for (const SearchResult& result : results)
        json["results"].push_back(
            {{"method", static_cast<int>(result.method)},
             {"property", nameOf(result.property)},
             {"verdict", result.violation ? "violated" : "no-attack-found"},
             {"states", result.states},
             {"account", result.violation
                             ? Json(plainAccountOf(runScenario(*result.violation), result.property))
                             : Json()},
             {"scenario",
              result.violation ? Json::parse(writeScenario(*result.violation)) : Json()}});
    return dump(json);
}

} // namespace edhoc::report
