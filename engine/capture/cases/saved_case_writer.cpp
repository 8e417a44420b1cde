#include "engine/capture/cases/case_names.h"
#include "engine/capture/cases/saved_case.h"
#include "engine/capture/logs/log_labels.h"
#include "engine/protocol/definition/saved.h"

#include <nlohmann/json.hpp>

namespace edhoc::capture {
namespace {

using CaseJson = nlohmann::ordered_json;

CaseJson jsonOf(const Place& place) {
    CaseJson json{{"number", place.number}};
    // As text, which has every digit and may be negative.
    if (place.time)
        json["time"] = CaseJson(*place.time).dump();
    return json;
}

CaseJson jsonOf(const Endpoint& endpoint) {
    return {{"address", toHex(endpoint.address)}, {"port", endpoint.port}};
}

CaseJson jsonOf(const Finding& finding) {
    CaseJson json{{"id", finding.id}, {"severity", nameOf(finding.severity)}};
    if (finding.message)
        json["message"] = nameOf(*finding.message);
    if (finding.offset) {
        json["offset"] = *finding.offset;
        json["length"] = finding.length;
    }
    if (finding.place)
        json["place"] = jsonOf(*finding.place);
    json["text"] = finding.text;
    return json;
}

CaseJson jsonOf(const Item& item) {
    return {{"kind", nameOf(item.kind)},
            {"numbers", item.numbers},
            {"count", item.count},
            {"name", item.name},
            {"reason", item.reason}};
}

CaseJson jsonOf(const Datagram& datagram) {
    return {{"place", jsonOf(datagram.place)},
            {"from", jsonOf(datagram.from)},
            {"to", jsonOf(datagram.to)},
            {"bytes", toHex(datagram.payload)}};
}

CaseJson jsonOf(const Part& part) {
    CaseJson json{
        {"place", jsonOf(part.place)}, {"code", part.code}, {"payload", toHex(part.payload)}};
    if (part.oscore)
        json["oscore"] = toHex(*part.oscore);
    return json;
}

CaseJson jsonOf(const Transaction& transaction) {
    CaseJson json{{"client", jsonOf(transaction.client)},
                  {"server", jsonOf(transaction.server)},
                  {"request", jsonOf(transaction.request)}};
    if (transaction.response)
        json["responses"].push_back(jsonOf(*transaction.response));
    for (const Part& part : transaction.further)
        json["responses"].push_back(jsonOf(part));
    if (!transaction.doubt.empty())
        json["doubt"] = transaction.doubt;
    return json;
}

CaseJson jsonOf(const Exchange& exchange) {
    CaseJson json{{"revision", nameOf(exchange.revision)}, {"messages", CaseJson::array()}};
    for (const Captured& message : exchange.messages) {
        CaseJson entry{{"kind", nameOf(message.kind)},
                       {"place", jsonOf(message.place)},
                       {"bytes", toHex(message.bytes)}};
        if (!message.doubt.empty())
            entry["doubt"] = message.doubt;
        if (message.sender)
            entry["sender"] = nameOf(*message.sender);
        json["messages"].push_back(std::move(entry));
    }
    if (exchange.responderId)
        json["prefix"] = toHex(*exchange.responderId);
    if (exchange.initiator && exchange.responder) {
        json["initiator"] = jsonOf(*exchange.initiator);
        json["responder"] = jsonOf(*exchange.responder);
    }
    for (const Transaction& transaction : exchange.protectedTraffic)
        json["traffic"].push_back(jsonOf(transaction));
    for (const Finding& finding : exchange.findings)
        json["transport"].push_back(jsonOf(finding));
    return json;
}

CaseJson jsonOf(const std::pair<std::uint64_t, Finding>& remark) {
    return {{"frame", remark.first}, {"finding", jsonOf(remark.second)}};
}

CaseJson jsonOf(const SavedCase::ListedCredential& entry) {
    CaseJson json{{"entry", entry.detail.entry},
                  {"form", nameOf(entry.detail.form)},
                  {"bytes", toHex(entry.listed.credential.encoded)}};
    if (entry.listed.role)
        json["role"] = nameOf(*entry.listed.role);
    if (entry.detail.idCred)
        json["id_cred"] = toHex(*entry.detail.idCred);
    // A credential that is opaque has its key from elsewhere.
    if (const PublicKey& key = entry.listed.credential.key;
        !credentialOrNone(entry.listed.credential.encoded))
        json["key"] = {
            {"curve", static_cast<int>(key.curve)}, {"x", toHex(key.x)}, {"y", toHex(key.y)}};
    return json;
}

CaseJson jsonOf(const SavedCase::Values& values) {
    CaseJson json = CaseJson::array();
    const bool hasPsk = std::ranges::count(values, Value::PSK, &std::pair<Value, Bytes>::first) > 0;
    for (const auto& [value, bytes] : values)
        json.push_back({labelOf(value, hasPsk || value > Value::PSK), toHex(bytes)});
    return json;
}

CaseJson jsonOf(const std::string& text) {
    return text;
}

std::string lineOf(const CaseJson& json) {
    return json.dump(-1, ' ', false, CaseJson::error_handler_t::replace);
}

/// One item to a line.
template <typename Entry>
std::string listMember(std::string_view key, const std::vector<Entry>& items) {
    std::vector<std::string> lines;
    lines.reserve(items.size());
    for (const Entry& item : items)
        lines.push_back(lineOf(jsonOf(item)));
    return items.empty() ? "" : cat(",\n  \"", key, "\": [\n    ", join(lines, ",\n    "), "\n  ]");
}

} // namespace

std::string writeSavedCase(const SavedCase& saved) {
    std::string text =
        cat("{\n  \"", caseFormatKey, "\": ", savedCaseFormat,
            ",\n  \"disclosure\": ", lineOf(saved.disclosure),
            ",\n  \"contents\": ", lineOf(saved.contents),
            ",\n  \"lines\": ", saved.isText ? "true" : "false",
            saved.definition ? ",\n  \"protocol\": " + lineOf(definition::jsonOf(*saved.definition))
                             : "",
            listMember("warnings", saved.warnings), listMember("unused", saved.unused),
            listMember("datagrams", saved.datagrams), listMember("sessions", saved.exchanges),
            listMember("remarks", saved.remarks), listMember("credentials", saved.credentials),
            listMember("secrets", saved.secrets), "\n}\n");
    if (text.size() > maxLogSize)
        throw InputError(cat("the case would be larger than the limit of ", maxLogSize >> 20U,
                             " MiB; send the capture itself"));
    return text;
}

} // namespace edhoc::capture
