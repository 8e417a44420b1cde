#pragma once

#include "engine/live/coap_client.h"
#include "engine/live/setup.h"

namespace edhoc::live {

/// Shorter than for a handshake, since silence is one way to refuse.
inline constexpr std::chrono::seconds probeTimeout{8};

enum class ProbeResult { Pass, Fail, NotApplicable };

constexpr auto namesOf(ProbeResult /*tag*/) {
    using enum ProbeResult;
    return std::to_array<Named<ProbeResult>>(
        {{Pass, "pass"}, {Fail, "fail"}, {NotApplicable, "not-applicable"}});
}

struct ProbeRow {
    std::string id, title;
    /// Of RFC 9528.
    std::string_view section;
    ProbeResult result = ProbeResult::NotApplicable;
    /// What the Responder did.
    std::string text = {};
    Recording recording = {};
};

struct ProbeReport {
    std::vector<ProbeRow> rows;
    /// What it answered with a well-formed message_2.
    std::vector<Method> methods;
    std::vector<SuiteId> suites;
    std::size_t requests = 0;

    [[nodiscard]] std::size_t count(ProbeResult result) const;
};

/// Tests one Responder with a fixed list of requests, one at a time. It stops early when the
/// Responder falls silent. Throws InputError before anything is sent.
ProbeReport probe(const Target& target, const Setup& setup, const Link& link,
                  const std::function<void(const ProbeRow&)>& onRow = {});

} // namespace edhoc::live
