#include "engine/capture/capture_source.h"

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
    if (collector.protectedLeftOut() > 0)
        source.warnings.push_back(cat(counted(collector.protectedLeftOut(), "OSCORE request"),
                                      " beyond the first ", maxProtectedPerHandshake,
                                      " for each handshake were left out."));
    source.contents = describeContents(frames, dissector, collector);
    source.transactions = collector.take();
    return source;
}

} // namespace edhoc::capture
