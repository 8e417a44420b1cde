#include "engine/capture/capture_source.h"
#include "engine/capture/cases/case_names.h"
#include "engine/capture/cases/saved_case.h"
#include "engine/capture/keys/key_forms.h"
#include "engine/protocol/definition/saved.h"

#include <charconv>
#include <cmath>

namespace edhoc::capture {
namespace {

std::vector<JsonNode> itemsAt(const JsonNode& parent, std::string_view key) {
    const std::optional<JsonNode> list = parent.find(key);
    return list ? list->items() : std::vector<JsonNode>();
}

Place readPlace(const JsonNode& node) {
    Place place{node.at("number").number()};
    if (const std::optional<JsonNode> time = node.find("time")) {
        const std::string text = time->text();
        double seconds = 0;
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seconds);
        if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(seconds))
            time->fail("expected seconds");
        place.time = seconds;
    }
    return place;
}

Endpoint readEndpoint(const JsonNode& node) {
    const Bytes address = node.at("address").hex();
    const std::uint64_t port = node.at("port").number();
    if (address.size() != Address().size() || port > UINT16_MAX)
        node.fail("expected an address of 16 bytes and a port");
    return {addressOf(address), static_cast<std::uint16_t>(port)};
}

/// Nothing here can check what the sender's live party or reader noted, so it stays their word.
Finding readFinding(const JsonNode& node) {
    Finding finding{.id = printable(node.at("id").text()),
                    .severity = node.at("severity").as<Severity>(),
                    .message = {},
                    .text = printable(node.at("text").text())};
    if (const auto message = node.find("message"))
        finding.message = message->as<MessageKind>();
    if (const auto offset = node.find("offset")) {
        finding.offset = std::min<std::uint64_t>(offset->number(), maxLogSize);
        finding.length = std::min<std::uint64_t>(node.at("length").number(), maxLogSize);
    }
    if (const auto place = node.find("place"))
        finding.place = readPlace(*place);
    return finding;
}

Item readItem(const JsonNode& node) {
    Item item{.kind = node.at("kind").as<ItemKind>(),
              .count = node.at("count").number(),
              .name = printable(node.at("name").text()),
              .reason = printable(node.at("reason").text())};
    for (const JsonNode& number : node.at("numbers").items())
        item.numbers.push_back(number.number());
    item.count = std::max<std::uint64_t>(item.count, item.numbers.size());
    return item;
}

Part readPart(const JsonNode& node) {
    if (node.at("code").number() > UINT8_MAX)
        node.at("code").fail("expected a CoAP code");
    return {.place = readPlace(node.at("place")),
            .payload = node.at("payload").hex(),
            .oscore = node.hexAt("oscore"),
            .code = static_cast<coap::Code>(node.at("code").number())};
}

Transaction readTransaction(const JsonNode& node) {
    Transaction transaction{.client = readEndpoint(node.at("client")),
                            .server = readEndpoint(node.at("server")),
                            .request = readPart(node.at("request"))};
    if (!transaction.request.oscore)
        node.fail("the request has no OSCORE option");
    for (const JsonNode& response : itemsAt(node, "responses"))
        if (transaction.response)
            transaction.further.push_back(readPart(response));
        else
            transaction.response = readPart(response);
    if (const std::optional<JsonNode> doubt = node.find("doubt"))
        transaction.doubt = printable(doubt->text());
    return transaction;
}

Exchange readExchange(const JsonNode& node, const std::shared_ptr<const Definition>& protocol) {
    Exchange exchange = Exchange::in(protocol);
    if (!protocol)
        exchange.revision = node.at("revision").as<Revision>();
    for (const JsonNode& message : node.at("messages").items()) {
        const auto kind = message.at("kind").as<MessageKind>();
        const bool mayBeError =
            !exchange.messages.empty() && exchange.messages.back().kind != MessageKind::Error;
        if (kind == MessageKind::Error ? !mayBeError : kind != exchange.next())
            message.fail("the messages are out of order");
        const std::optional<JsonNode> doubt = message.find("doubt");
        exchange.messages.push_back({.kind = kind,
                                     .bytes = message.at("bytes").hex(),
                                     .place = readPlace(message.at("place")),
                                     .doubt = doubt ? printable(doubt->text()) : ""});
        if (const std::optional<JsonNode> sender = message.find("sender"))
            exchange.messages.back().sender = sender->as<Role>();
    }
    if (exchange.messages.empty())
        node.fail("a session has no message");
    exchange.responderId = node.hexAt("prefix");
    if (const std::optional<JsonNode> initiator = node.find("initiator")) {
        exchange.initiator = readEndpoint(*initiator);
        exchange.responder = readEndpoint(node.at("responder"));
    }
    for (const JsonNode& transaction : itemsAt(node, "traffic"))
        exchange.protectedTraffic.push_back(readTransaction(transaction));
    for (const JsonNode& finding : itemsAt(node, "transport"))
        exchange.findings.push_back(readFinding(finding));
    return exchange;
}

Source readDatagrams(const JsonNode& file) {
    const std::vector<JsonNode> nodes = itemsAt(file, "datagrams");
    std::vector<Bytes> payloads(nodes.size());
    std::vector<Datagram> datagrams;
    datagrams.reserve(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i)
        datagrams.push_back({.place = readPlace(nodes[i].at("place")),
                             .from = readEndpoint(nodes[i].at("from")),
                             .to = readEndpoint(nodes[i].at("to")),
                             .payload = payloads[i] = nodes[i].at("bytes").hex()});
    return sourceOfDatagrams(datagrams);
}

Curve readCurve(const JsonNode& node) {
    using enum Curve;
    for (const Curve curve : {P256, P384, X25519, X448, Ed25519, Ed448})
        if (node.number() == static_cast<std::uint64_t>(curve))
            return curve;
    node.fail("no curve has this number in COSE");
}

void readCredentials(const JsonNode& file, const std::string& fileName, KeyRing& ring) {
    std::optional<std::uint64_t> entry;
    for (const JsonNode& node : itemsAt(file, "credentials")) {
        const std::optional<JsonNode> key = node.find("key");
        const Bytes encoded = node.at("bytes").hex();
        const Credential credential = within(node.place(), [&] {
            return key ? credentialForKey(encoded, {readCurve(key->at("curve")), key->at("x").hex(),
                                                    key->at("y").hex()})
                       : parseCredential(encoded);
        });
        const std::optional<JsonNode> named = node.find("role");
        const auto role = named ? std::optional(named->as<Role>()) : std::nullopt;
        if (const std::uint64_t own = node.at("entry").number(); std::exchange(entry, own) != own)
            ring.open({.file = fileName,
                       .name = role ? std::optional(valuesOf(*role).cred) : std::nullopt});
        ring.addCredential({credential, role},
                           {node.hexAt("id_cred"), node.at("form").as<KeyRing::Form>()});
    }
}

void readSecrets(const JsonNode& file, const std::string& fileName, KeyRing& ring) {
    for (const JsonNode& session : itemsAt(file, "secrets"))
        for (const JsonNode& node : session.items()) {
            const std::vector<JsonNode> pair = node.items();
            if (pair.size() != 2)
                node.fail("expected a name and its bytes");
            const Label label = labelCalled(pair[0].text());
            if (!label.name)
                pair[0].fail("no value has this name");
            addReadings(ring, {.file = fileName, .name = label.name, .ofPsk = label.ofPsk},
                        {pair[1].hex()});
        }
}

} // namespace

bool isSavedCase(std::string_view text) {
    constexpr std::size_t headSize = 4096;
    return text.substr(0, headSize).find(cat("\"", caseFormatKey, "\"")) != std::string_view::npos;
}

Source readSavedCase(std::string_view text, const std::string& name) {
    const JsonNode file = JsonNode::parse(text);
    if (const JsonNode format = file.at(caseFormatKey); format.number() != savedCaseFormat)
        format.fail(cat(format.number(), " is not ", savedCaseFormat,
                        ", the one that this version of EDHOC Explorer reads"));
    file.allowOnly({std::string(caseFormatKey), "disclosure", "contents", "lines", "warnings",
                    "unused", "datagrams", "sessions", "remarks", "credentials", "secrets",
                    "protocol"});
    Source source = readDatagrams(file);
    source.contents = printable(file.at("contents").text());
    if (const std::optional<JsonNode> protocol = file.find("protocol"))
        source.definition = definition::definitionIn(*protocol);
    source.isText = file.at("lines").boolean();
    source.warnings.clear();
    for (const JsonNode& warning : itemsAt(file, "warnings"))
        source.warnings.push_back(printable(warning.text()));
    source.unused.clear();
    for (const JsonNode& item : itemsAt(file, "unused"))
        source.unused.push_back(readItem(item));
    for (const JsonNode& session : itemsAt(file, "sessions"))
        source.exchanges.push_back(readExchange(session, source.definition));
    for (const JsonNode& remark : itemsAt(file, "remarks"))
        source.remarks.emplace_back(remark.at("frame").number(), readFinding(remark.at("finding")));
    readCredentials(file, name, source.keys);
    readSecrets(file, name, source.keys);
    return source;
}

} // namespace edhoc::capture
