#include "engine/capture/source.h"

namespace edhoc::capture {
namespace {

std::string describeContents(std::uint64_t frames, const Dissector& dissector,
                             const TransactionCollector& collector) {
    constexpr std::array reasons{"of a link type that is not read",
                                 "link-layer encrypted",
                                 "without IP",
                                 "without UDP",
                                 "cut off or malformed",
                                 "with a fragment"};
    std::vector<std::string> parts{cat(counted(collector.datagrams(), "UDP datagram"), ", ",
                                       collector.coapMessages(), " of them CoAP")};
    for (const auto& [reason, count] : dissector.remainders())
        parts.push_back(
            cat(counted(count, "frame"), " ", reasons.at(static_cast<std::size_t>(reason))));
    return cat("The capture has ", counted(frames, "frame"), ": ", join(parts, "; "), ".");
}

Source sourceFromCapture(Stream& stream) {
    Source source;
    TransactionCollector collector;
    Dissector dissector([&](const Datagram& datagram) { collector.add(datagram); });
    std::uint64_t frames = 0;
    const std::optional<std::string> problem = readFrames(stream, [&](const Frame& frame) {
        ++frames;
        dissector.add(frame);
    });
    if (problem && frames == 0)
        throw InputError(*problem);
    if (problem)
        source.warnings.push_back(*problem);
    if (collector.protectedLeftOut() > 0)
        source.warnings.push_back(cat(counted(collector.protectedLeftOut(), "OSCORE request"),
                                      " beyond the first ", maxProtectedPerHandshake,
                                      " for each handshake were left out."));
    source.contents = describeContents(frames, dissector, collector);
    source.transactions = collector.take();
    return source;
}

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
