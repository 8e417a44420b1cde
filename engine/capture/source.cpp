#include "engine/capture/source.h"

#include "engine/capture/capture_source.h"
#include "engine/capture/cases/saved_case.h"
#include "engine/capture/keys/key_forms.h"
#include "engine/capture/logs/log_sessions.h"
#include "engine/protocol/definition/definition.h"

namespace edhoc::capture {
namespace {

void addCaseMessages(const JsonNode& file, Source& source) {
    source.contents = "The file is a case file.";
    if (const std::optional<JsonNode> revision = file.find("revision");
        revision && !source.definition)
        source.definition = unlessRevision(Definition::bundled(revision->text()));
    for (const char* key : {"earlier_attempt", "messages"}) {
        const std::optional<JsonNode> messages = file.find(key);
        if (!messages || messages->items().empty())
            continue;
        Exchange& exchange = source.exchanges.emplace_back(Exchange::in(source.definition));
        for (const JsonNode& message : messages->items()) {
            if (!exchange.next() && exchange.messages.back().kind == MessageKind::Error)
                message.fail("nothing follows an error");
            exchange.append(message.hex(), {});
        }
    }
}

Source sourceFromNamedText(std::string_view text, const std::string& name,
                           const std::shared_ptr<const Definition>& protocol) {
    if (trimmed(text).empty())
        throw InputError("the file is empty");
    if (isSavedCase(text))
        return readSavedCase(text, name);
    Source source;
    source.isText = true;
    source.definition = protocol;
    if (const auto file = asCaseFile(text)) {
        addCaseKeys(source.keys, *file, name);
        addCaseMessages(*file, source);
        return source;
    }
    Scan scan = scanText(text);
    auto log = std::make_shared<Log>(logOf(scan.runs));
    source.contents = cat("The text has ", counted(scan.runs.size(), "run"), " of bytes.");
    addKeyText(source.keys, text, std::move(scan.runs), name);
    if (source.keys.entries().empty() && !scan.speaksOfBytes)
        throw InputError(
            "no pcap or pcapng, and no text with bytes in hex, a list or diagnostic notation");
    log->keyless = source.exchanges = sessionsOf(*log, {}, protocol).exchanges;
    source.warnings = log->warnings;
    source.unused = log->unreadable.items();
    source.log = std::move(log);
    return source;
}

/// The same messages, as another protocol sees them.
Exchange retold(const Exchange& exchange, const std::shared_ptr<const Definition>& protocol) {
    Exchange anew = exchange;
    anew.messages.clear();
    anew.revision = protocol->revision();
    anew.definition = protocol;
    for (Captured message : exchange.messages) {
        anew.append(message.bytes, message.place);
        message.kind = anew.messages.back().kind;
        anew.messages.back() = std::move(message);
    }
    return anew;
}

/// Whether a caller has left the exchange as it was read.
bool isUnchanged(const Exchange& now, const Exchange& read) {
    const auto isSameMessage = [](const Captured& a, const Captured& b) {
        return a.kind == b.kind && a.bytes == b.bytes && a.place.number == b.place.number &&
               a.place.time == b.place.time && a.doubt == b.doubt;
    };
    const auto isSameTraffic = [](const Transaction& a, const Transaction& b) {
        return a.request.payload == b.request.payload &&
               a.response.value_or(Part()).payload == b.response.value_or(Part()).payload;
    };
    return std::ranges::equal(now.messages, read.messages, isSameMessage) &&
           std::ranges::equal(now.protectedTraffic, read.protectedTraffic, isSameTraffic) &&
           std::ranges::equal(now.findings, read.findings, {}, &Finding::text, &Finding::text) &&
           now.revision == read.revision && now.initiator == read.initiator &&
           now.responder == read.responder && now.responderId == read.responderId;
}

} // namespace

Bytes readWhole(Stream& stream) {
    Bytes content;
    for (ByteView block = stream.peek(65536); !block.empty(); block = stream.peek(65536)) {
        content.insert(content.end(), block.begin(), block.end());
        stream.skip(block.size());
        if (content.size() > maxLogSize)
            throw InputError(cat("no pcap or pcapng, and larger than the limit of ",
                                 maxLogSize >> 20U, " MiB for text"));
    }
    if (!stream.failure().empty())
        throw InputError("cannot read: " + stream.failure());
    return content;
}

Source sourceFromText(std::string_view text) {
    return sourceFromNamedText(text, "", nullptr);
}

TextSessions sessionsInText(const Source& source, const Referee& referee) {
    if (source.log && std::ranges::equal(source.exchanges, source.log->keyless, isUnchanged))
        return sessionsOf(*source.log, referee, source.definition);
    TextSessions sessions{source.exchanges};
    for (Exchange& exchange : sessions.exchanges)
        if (source.definition && exchange.definition != source.definition)
            exchange = retold(exchange, source.definition);
    return sessions;
}

Source loadSource(const std::filesystem::path& path, Progress& progress) {
    return loadSource(path, progress, nullptr);
}

Source loadSource(const std::filesystem::path& path, Progress& progress,
                  const std::shared_ptr<const Definition>& protocol) {
    const std::string name = path == "-" ? "standard input" : printable(path.filename().string());
    Source source = within(path == "-" ? name : printable(path.string()), [&] {
        Stream stream(path, progress);
        return isCapture(stream.peek(4))
                   ? sourceFromCapture(stream)
                   : sourceFromNamedText(decodeText(readWhole(stream)), name, protocol);
    });
    source.name = name;
    if (protocol)
        source.definition = protocol;
    return source;
}

} // namespace edhoc::capture
