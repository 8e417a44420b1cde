#pragma once

#include "engine/analysis/attempt.h"
#include "engine/capture/source.h"
#include "engine/trace/trace.h"

namespace edhoc::analysis {

enum class Status { Verified, Partial, Failed };

constexpr auto namesOf(Status /*tag*/) {
    using enum Status;
    return std::to_array<Named<Status>>(
        {{Verified, "verified"}, {Partial, "partial"}, {Failed, "failed"}});
}

/// A decrypted OSCORE request or response.
struct Unprotected {
    capture::Place place;
    coap::Code code = 0;
    /// A response has its request's.
    std::string path;
    Bytes payload;
};

struct SessionReport {
    capture::Exchange exchange;
    /// As message_1 has them, known or not; or as a party mistook them.
    std::optional<std::int64_t> method;
    std::optional<SuiteId> suite;
    Status status = Status::Partial;
    std::vector<capture::Finding> findings;
    Attempt result;
    std::vector<Unprotected> oscore;
    /// Whether the Initiator is the OSCORE client.
    bool initiatorIsClient = true;

    /// "RFC 9528, method 3, suite 2".
    [[nodiscard]] std::string protocol() const;
};

struct Analysis {
    std::vector<SessionReport> sessions;
    std::vector<std::string> warnings;
    std::string contents;
    bool isText = false;

    [[nodiscard]] bool foundErrors() const;
    /// "frame 3 at 0.012 s" or "line 7"; empty for a case file.
    [[nodiscard]] std::string describe(const capture::Place& place) const;
};

/// Verifies every session, on all cores, as far as the source's own keys and these go.
/// Throws InputError when stopped.
Analysis analyse(const capture::Source& source, const capture::KeyRing& keys,
                 const std::stop_token& stop = {});

/// Decrypts the traffic that follows a handshake, and diagnoses a wrong Master Salt or Sender ID.
/// Where the handshake stays locked, PRK_out or what follows from it in the ring will do.
void readProtectedTraffic(SessionReport& session, const capture::KeyRing& ring,
                          std::size_t ordinal);
/// Notes when the message that a party refused is correct.
void describeRefusal(SessionReport& session);

/// The session as the window shows it.
Trace traceOf(const Analysis& analysis, std::size_t session);

} // namespace edhoc::analysis
