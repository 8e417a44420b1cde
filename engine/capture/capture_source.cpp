#include "engine/capture/capture_source.h"

namespace edhoc::capture {
namespace {

std::string describeContents(std::uint64_t frames, const Dissector& dissector,
                             const TransactionCollector& collector) {
    std::vector<std::string> parts{cat(counted(collector.datagrams(), "UDP datagram"), ", ",
                                       collector.coapMessages(), " of them CoAP")};
    for (const auto& [reason, count] : dissector.remainders())
        parts.push_back(cat(counted(count, "frame"), " ", describe(reason)));
    return cat("The capture has ", counted(frames, "frame"), ": ", join(parts, "; "), ".");
}

void takeFrom(TransactionCollector& collector, Source& source) {
    source.transactions = collector.take();
    std::ranges::copy(collector.unused(), std::back_inserter(source.unused));
    std::ranges::copy(collector.warnings(), std::back_inserter(source.warnings));
    if (collector.protectedLeftOut() > 0)
        source.warnings.push_back(cat(counted(collector.protectedLeftOut(), "OSCORE message"),
                                      " were left out: beyond ", maxProtectedPerHandshake,
                                      " for each handshake, at most ", maxProtectedBytes >> 20U,
                                      " MiB are kept."));
}

} // namespace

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
    source.contents = describeContents(frames, dissector, collector);
    source.unused = dissector.unused();
    takeFrom(collector, source);
    return source;
}

Source sourceOfDatagrams(std::span<const Datagram> datagrams) {
    Source source;
    TransactionCollector collector;
    for (const Datagram& datagram : datagrams)
        collector.add(datagram);
    source.contents = cat("The exchange has ", counted(datagrams.size(), "CoAP message"), ".");
    takeFrom(collector, source);
    return source;
}

FrameCopies framesOf(const Source& source) {
    FrameCopies all;
    for (const Transaction& transaction : source.transactions)
        all.insert(all.end(), transaction.frames.begin(), transaction.frames.end());
    std::ranges::sort(all, {}, [](const auto& frame) { return frame->place.number; });
    return all;
}

} // namespace edhoc::capture
