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

/// An OSCORE request or response of a session, or an answer in the clear to such a request.
struct ProtectedMessage {
    using Fate = ProtectedRecord::Fate;

    capture::Place place;
    Role sender = Role::Initiator;
    bool isRequest = true;
    /// As it travelled.
    Bytes payload;
    Fate fate = Fate::Locked;
    /// Its content, as an index into SessionReport::oscore.
    std::optional<std::size_t> content = {};
    /// Set for an answer without OSCORE.
    std::optional<coap::Code> clearCode = {};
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
    /// All that followed the handshake, decrypted or not, in order.
    std::vector<ProtectedMessage> traffic = {};
    /// The private keys and credentials that it was read with, as indices into Analysis::keys.
    std::vector<std::size_t> keysUsed = {};
    /// The given values that stood in for a key, or that a finding quotes.
    std::vector<std::pair<Value, Bytes>> logged = {};
    /// The session that exported its PSK, as an index into Analysis::sessions.
    std::optional<std::size_t> resumes = {};

    /// The protocol that it was read in, which may be another than the one that was expected.
    [[nodiscard]] const Definition& definition() const {
        return result.known.schedule()->definition();
    }
    /// "RFC 9528, method 3, suite 2".
    [[nodiscard]] std::string protocol() const;
    /// The status in plain words: "verified", "failed", "refused", "needs keys", "uncertain",
    /// "not computed" or "incomplete".
    [[nodiscard]] std::string standing() const;
    /// The diagnosis in one sentence, which quotes no secret.
    [[nodiscard]] std::string summary() const;
    /// The finding that summary() speaks of; null when all is well.
    [[nodiscard]] const capture::Finding* mainFinding() const;
};

struct Analysis {
    std::vector<SessionReport> sessions;
    std::vector<std::string> warnings;
    std::string contents;
    bool isText = false;
    /// The frames and lines that belong to no session, each with the reason.
    std::vector<capture::Item> unused = {};
    /// Every key, credential and named value that was given, used or not.
    std::vector<capture::Item> keys = {};

    [[nodiscard]] bool foundErrors() const;
    /// "frame 3 at 0.012 s" or "line 7"; empty for a case file.
    [[nodiscard]] std::string describe(const capture::Place& place) const;
};

/// Verifies every session, on all cores, as far as the source's own keys and these go.
/// Throws InputError when stopped.
Analysis analyse(const capture::Source& source, const capture::KeyRing& keys,
                 const std::stop_token& stop = {});

/// Decrypts the traffic that follows a handshake, and diagnoses a wrong Master Salt or Sender ID.
/// Where the handshake's keys are missing or do not fit, PRK_out or what follows from it in the
/// ring will do.
void readProtectedTraffic(SessionReport& session, const capture::KeyRing& ring,
                          std::size_t ordinal);
/// Notes when the message that a party refused is correct.
void describeRefusal(SessionReport& session);

/// The session as the window shows it.
Trace traceOf(const Analysis& analysis, std::size_t session);

} // namespace edhoc::analysis
