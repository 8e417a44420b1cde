#include "engine/analysis/analysis.h"

#include "engine/oscore/context.h"
#include "engine/protocol/exporter.h"

namespace edhoc::analysis {
namespace {

using capture::Severity;

struct Guess {
    oscore::Context context;
    /// How it departs from the specification; empty for the right one.
    std::string deed;
};

std::vector<Guess> guessesFor(const Knowledge& known, const oscore::Context& proper) {
    std::vector<Guess> guesses{{proper, ""}};
    const auto withSalt = [&](Bytes salt, std::string deed) {
        guesses.push_back({proper, std::move(deed)});
        guesses.back().context.masterSalt = std::move(salt);
    };
    withSalt({}, "is left empty");
    if (known.parameters().isDraft()) {
        withSalt(exportKey(known, "OSCORE Master Salt", 16), "is exported with length 16, not 8");
        return guesses;
    }
    withSalt(exportKey(known, 0, {}, 8), "is exported with label 0, not 1");
    withSalt(exportKey(known, 1, {}, 16), "is exported with length 16, not 8");
    return guesses;
}

/// Returns whether the part decrypted under any of the guesses.
bool readPart(SessionReport& session, const std::vector<Guess>& guesses,
              const oscore::Header& request, const capture::Part& part, bool isResponse) {
    const std::optional<oscore::Header> own = oscore::parseHeader(part.oscore.value());
    for (const Guess& guess : own ? guesses : std::vector<Guess>()) {
        const auto plaintext = oscore::unprotect(guess.context, request,
                                                 isResponse ? own : std::nullopt, part.payload);
        const auto body = plaintext && !plaintext->empty()
                              ? coap::parseBody(ByteView(*plaintext).subspan(1))
                              : std::nullopt;
        if (!body)
            continue;
        session.oscore.push_back({part.place, plaintext->front(),
                                  isResponse ? session.oscore.back().path : body->path(),
                                  toBytes(body->payload)});
        if (!guess.deed.empty() &&
            std::ranges::count(session.findings, "wrong-master-salt", &capture::Finding::id) == 0)
            session.findings.push_back(
                {"wrong-master-salt", Severity::Error, std::nullopt,
                 cat("The OSCORE ", isResponse ? "server" : "client", "'s Master Salt ", guess.deed,
                     ": expected ", toHex(guesses.front().context.masterSalt), ", used ",
                     toHex(guess.context.masterSalt), ". See ",
                     cite(infoOf(Value::OSCORE_Master_Salt).section, session.exchange.revision),
                     ".")});
        return true;
    }
    return false;
}

} // namespace

void readProtectedTraffic(SessionReport& session) {
    const Knowledge& known = session.result.known;
    if (!known.has(Value::OSCORE_Master_Secret) || !known.has(Value::C_I) ||
        !known.has(Value::C_R) || session.result.readings.back().standing != Standing::Passed)
        return;
    for (const capture::Transaction& transaction : session.exchange.protectedTraffic) {
        const std::optional<oscore::Header> header =
            oscore::parseHeader(transaction.request.oscore.value());
        // A request under another identifier belongs to some other context.
        if (!header || (header->kid != known.at(Value::C_R) && header->kid != known.at(Value::C_I)))
            continue;
        session.initiatorIsClient = header->kid == known.at(Value::C_R);
        const std::vector<Guess> guesses =
            guessesFor(known, {known.parameters().suite(), known.at(Value::OSCORE_Master_Secret),
                               known.at(Value::OSCORE_Master_Salt), *header->kid,
                               known.at(session.initiatorIsClient ? Value::C_I : Value::C_R)});
        const bool answered = transaction.response && transaction.response->oscore;
        const bool requestRead = readPart(session, guesses, *header, transaction.request, false);
        if (requestRead &&
            (!answered || readPart(session, guesses, *header, *transaction.response, true)))
            continue;
        session.findings.push_back({nameOf(FaultId::CheckFailed), Severity::Error, std::nullopt,
                                    cat("The OSCORE ", requestRead ? "response to" : "request in",
                                        " frame ", transaction.request.place.number,
                                        " does not decrypt, and no known mistake explains it. The "
                                        "last step known to be good: the handshake.")});
        return;
    }
}

} // namespace edhoc::analysis
