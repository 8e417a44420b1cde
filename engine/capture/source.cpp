#include "engine/capture/source.h"

#include "engine/capture/capture_source.h"

namespace edhoc::capture {
namespace {

void addCaseFile(const JsonNode& file, Source& source) {
    source.keys.addCaseFile(file);
    source.contents = "The file is a case file.";
    for (const char* key : {"earlier_attempt", "messages"}) {
        const std::optional<JsonNode> messages = file.find(key);
        if (!messages || messages->items().empty())
            continue;
        Exchange& exchange = source.exchanges.emplace_back();
        for (const JsonNode& message : messages->items()) {
            if (!exchange.next() && exchange.messages.back().kind == MessageKind::Error)
                message.fail("nothing follows an error");
            exchange.append(message.hex(), {});
        }
    }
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
    if (trimmed(text).empty())
        throw InputError("the file is empty");
    Source source;
    source.isText = true;
    if (const auto file = asCaseFile(text)) {
        addCaseFile(*file, source);
        return source;
    }
    const std::vector<LogEntry> entries = tokenise(text);
    if (entries.empty())
        throw InputError(
            "no pcap or pcapng, and no text with bytes in hex, a list or diagnostic notation");
    source.keys.addEntries(entries);
    source.exchanges = exchangesInLog(entries, source.warnings);
    source.contents = cat("The text has ", counted(entries.size(), "run"), " of bytes.");
    return source;
}

TextSessions sessionsInText(const Source& source, const Referee& /*referee*/) {
    return {source.exchanges};
}

Source loadSource(const std::filesystem::path& path, Progress& progress) {
    return within(path == "-" ? "standard input" : printable(path.string()), [&] {
        Stream stream(path, progress);
        return isCapture(stream.peek(4)) ? sourceFromCapture(stream)
                                         : sourceFromText(decodeText(readWhole(stream)));
    });
}

} // namespace edhoc::capture
