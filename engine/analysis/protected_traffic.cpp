// The OSCORE traffic after a handshake: its keys, and what implementations get wrong in them.

#include "engine/analysis/analysis.h"

#include "engine/crypto/symmetric.h"
#include "engine/oscore/context.h"
#include "engine/protocol/exporter.h"

namespace edhoc::analysis {
namespace {

using capture::Severity;
using enum Value;

struct Guess {
    oscore::Context context;
    /// Empty for the context of the specification.
    std::string id = {};
    /// Continues "The OSCORE client".
    std::string deed = {};
};

/// The label with its spaces as underscores, or with one letter doubled or left out.
std::vector<std::string> misspellingsOf(const std::string& label) {
    std::vector<std::string> all{label};
    std::ranges::replace(all.front(), ' ', '_');
    for (std::size_t at = 0; at < label.size(); ++at) {
        all.push_back(label.substr(0, at + 1) + label.substr(at));
        all.push_back(label.substr(0, at) + label.substr(at + 1));
    }
    return all;
}

void addSaltGuesses(std::vector<Guess>& guesses, const Knowledge& known) {
    const oscore::Context proper = guesses.front().context;
    const auto withSalt = [&](const Bytes& salt, const std::string& how) {
        guesses.push_back({proper, "wrong-master-salt",
                           cat("'s Master Salt ", how, ": expected ", toHex(proper.masterSalt),
                               ", used ", salt.empty() ? "none" : toHex(salt))});
        guesses.back().context.masterSalt = salt;
    };
    withSalt({}, "is left empty");
    if (known.has(PRK_exporter)) {
        withSalt(exportKey(known, 0, {}, 8), "is exported with label 0, not 1");
        withSalt(exportKey(known, 1, {}, 16), "is exported with length 16, not 8");
    }
    if (!known.parameters().isDraft() || !known.has(TH_4) || !known.has(PRK_4e3m))
        return;
    const std::string label = "OSCORE Master Salt";
    withSalt(exportKey(known, label, 16), "is exported with length 16, not 8");
    for (const std::string& wrong : misspellingsOf(label))
        withSalt(exportKey(known, wrong, 8), cat("is exported with the label \"", wrong, "\""));

    Knowledge rehashed(known.schedule(), std::make_shared<KeyOperations>());
    rehashed.learn(PRK_4e3m, {known.at(PRK_4e3m)});
    rehashed.learn(TH_4, {digest(proper.suite.hash, known.at(TH_4))});
    rehashed.deriveAll();
    guesses.push_back(
        {{proper.suite, rehashed.at(OSCORE_Master_Secret), rehashed.at(OSCORE_Master_Salt),
          proper.client, proper.server},
         "th-4-hashed-twice",
         cat("'s exporter hashes TH_4 a second time: expected the Master Secret ",
             toHex(proper.masterSecret), ", used ", toHex(rehashed.at(OSCORE_Master_Secret)))});
}

/// What a one-byte identifier becomes when it is handled as the integer that stands for it.
std::vector<Bytes> misreadingsOf(const Bytes& id) {
    if (id.size() != 1 || id[0] > 0x37)
        return {};
    const int number = id[0] < 0x20 ? id[0] : 0x1f - id[0];
    return {{static_cast<std::uint8_t>(number)}, {static_cast<std::uint8_t>(number + 24)}};
}

/// `sender` is the client's or the server's Sender ID in the context.
void addIdGuesses(std::vector<Guess>& guesses, Bytes oscore::Context::*sender,
                  std::vector<Bytes> candidates) {
    const oscore::Context proper = guesses.front().context;
    std::erase(candidates, proper.*sender);
    for (const Bytes& id : candidates) {
        guesses.push_back(
            {proper, "wrong-oscore-id",
             cat(" uses the Sender ID h'", toHex(id), "', not the connection identifier h'",
                 toHex(proper.*sender), "' that its peer chose")});
        guesses.back().context.*sender = id;
    }
}

class TrafficReader {
public:
    TrafficReader(SessionReport& session, const Knowledge& known)
        : session_(session), known_(known) {}

    enum class Result { Read, Foreign, RequestFails, ResponseFails };

    Result read(const capture::Transaction& transaction) {
        const auto header = oscore::parseHeader(transaction.request.oscore.value());
        if (!header || !header->kid)
            return Result::Foreign;
        const Bytes& kid = *header->kid;
        const capture::Exchange& exchange = session_.exchange;
        const Bytes& initiators = known_.at(C_I);
        const Bytes responders =
            known_.has(C_R) ? known_.at(C_R) : exchange.responderId.value_or(kid);
        const bool forward = transaction.client == exchange.initiator ||
                             (transaction.client != exchange.responder &&
                              transaction.server != exchange.initiator && kid != initiators);
        const oscore::Context proper{known_.parameters().suite(), known_.at(OSCORE_Master_Secret),
                                     known_.at(OSCORE_Master_Salt),
                                     forward ? responders : initiators,
                                     forward ? initiators : responders};
        if (!readPart(proper, *header, transaction.request, false))
            // A request under another identifier may belong to some other context.
            return kid == proper.client ? Result::RequestFails : Result::Foreign;
        session_.initiatorIsClient = forward;
        oscore::Context answering = proper;
        answering.client = kid;
        const std::optional<capture::Part>& response = transaction.response;
        return !response || !response->oscore || readPart(answering, *header, *response, true)
                   ? Result::Read
                   : Result::ResponseFails;
    }

private:
    bool readPart(const oscore::Context& proper, const oscore::Header& request,
                  const capture::Part& part, bool isResponse) {
        std::vector<Guess> guesses{{proper}};
        if (readWith(guesses.front(), request, part, isResponse))
            return true;
        addSaltGuesses(guesses, known_);
        std::vector<Bytes> ids = isResponse ? misreadingsOf(proper.server) : std::vector<Bytes>();
        ids.push_back(isResponse ? known_.at(C_I) : request.kid.value());
        if (isResponse && known_.has(C_R))
            ids.push_back(known_.at(C_R));
        addIdGuesses(guesses, isResponse ? &oscore::Context::server : &oscore::Context::client,
                     ids);
        return std::any_of(guesses.begin() + 1, guesses.end(), [&](const Guess& guess) {
            return readWith(guess, request, part, isResponse);
        });
    }

    bool readWith(const Guess& guess, const oscore::Header& request, const capture::Part& part,
                  bool isResponse) {
        const std::optional<oscore::Header> own = oscore::parseHeader(part.oscore.value());
        const auto plaintext =
            own ? oscore::unprotect(guess.context, request, isResponse ? own : std::nullopt,
                                    part.payload)
                : std::nullopt;
        const auto body = plaintext && !plaintext->empty()
                              ? coap::parseBody(ByteView(*plaintext).subspan(1))
                              : std::nullopt;
        if (!body)
            return false;
        session_.oscore.push_back({part.place, plaintext->front(),
                                   isResponse ? session_.oscore.back().path : body->path(),
                                   toBytes(body->payload)});
        if (!guess.id.empty() &&
            std::ranges::count(session_.findings, guess.id, &capture::Finding::id) == 0)
            session_.findings.push_back(
                {guess.id, Severity::Error, std::nullopt,
                 cat("The OSCORE ", isResponse ? "server" : "client", guess.deed, ". See ",
                     cite(infoOf(OSCORE_Master_Salt).section, session_.exchange.revision), ".")});
        return true;
    }

    SessionReport& session_;
    const Knowledge& known_;
};

/// Looks for a late secret, such as PRK_out, under which the first request decrypts.
bool adoptLateSecret(SessionReport& session, const capture::KeyRing& ring, std::size_t ordinal) {
    Knowledge& known = session.result.known;
    for (const Value secret : {PRK_out, PRK_exporter, OSCORE_Master_Secret}) {
        const std::optional<std::size_t> position = ring.positionOf(secret, ordinal);
        if (!position || !known.schedule()->has(secret))
            continue;
        for (const capture::KeyRing::Clue* clue : ring.cluesFor(secret, *position)) {
            Knowledge trial = known;
            trial.learn(secret, {clue->bytes});
            const auto salts = ring.cluesFor(OSCORE_Master_Salt, clue->position);
            if (secret == OSCORE_Master_Secret && !salts.empty())
                trial.learn(OSCORE_Master_Salt, {salts.front()->bytes});
            trial.deriveAll();
            SessionReport scratch = session;
            if (trial.has(OSCORE_Master_Salt))
                TrafficReader(scratch, trial).read(session.exchange.protectedTraffic.front());
            if (scratch.oscore.empty())
                continue;
            known = trial;
            session.result.readings.back().knownAfter = known.order().size();
            return true;
        }
    }
    return false;
}

} // namespace

void readProtectedTraffic(SessionReport& session, const capture::KeyRing& ring,
                          std::size_t ordinal) {
    const Knowledge& known = session.result.known;
    if (session.exchange.protectedTraffic.empty() || !known.has(C_I) ||
        whyUnavailable(known.parameters().suite()))
        return;
    if (known.has(OSCORE_Master_Secret)
            ? session.result.readings.back().standing != Standing::Passed
            : !adoptLateSecret(session, ring, ordinal))
        return;
    using Result = TrafficReader::Result;
    for (const capture::Transaction& transaction : session.exchange.protectedTraffic) {
        const Result result = TrafficReader(session, known).read(transaction);
        if (result == Result::Read || result == Result::Foreign)
            continue;
        session.findings.push_back(
            {nameOf(FaultId::CheckFailed), Severity::Error, std::nullopt,
             cat("The OSCORE ", result == Result::ResponseFails ? "response to" : "request in",
                 " frame ", transaction.request.place.number,
                 " does not decrypt, and no known mistake explains it. The last step known to be "
                 "good: the handshake.")});
        return;
    }
}

} // namespace edhoc::analysis
