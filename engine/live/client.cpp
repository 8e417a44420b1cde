#include "engine/live/client.h"

#include "engine/live/carriage.h"
#include "engine/live/resumption_keys.h"
#include "engine/protocol/initiator.h"
#include "engine/protocol/plan.h"
#include "engine/protocol/responder.h"

#include <bit>

namespace edhoc::live {
namespace {

using enum MessageKind;

/// The server's answer ends the errand.
struct Setback {
    std::string id, text;
    /// What it is about, if it ends the handshake.
    MessageKind message = Error;
};

/// For the answer to a GET that comes in blocks.
constexpr std::size_t maxInnerBlocks = 60;

/// ": " and the diagnostic payload (RFC 7252, 5.5.2), if there is one.
std::string diagnosticOf(const capture::Part& response) {
    const std::string text(response.payload.begin(), response.payload.end());
    return text.empty() ? "" : ": " + printable(text.substr(0, 200));
}

bool suitsCombinedRequest(const Setup& setup) {
    const PartyConfig config = setup.configure(Role::Initiator);
    const Parameters parameters =
        setup.choices().parameters(config.methods.front(), config.suites.front());
    const std::shared_ptr<const Schedule> schedule = Schedule::of(parameters);
    const Slot& layout = schedule->planFor(Message3).steps.front().layout;
    return !parameters.isDraft() && layout.kind == Slot::Kind::Sequence &&
           layout.children.size() == 1 && layout.children.front().kind == Slot::Kind::String;
}

class Visit {
public:
    Visit(const Target& target, const Setup& setup, const Errand& errand,
          const std::function<void(const Recording&)>& onChange)
        : target_(target), setup_(setup), protocol_(setup.choices().protocol()), errand_(errand),
          onChange_(onChange), path_(pathOptions(errand.get.value_or(""))),
          client_(target, errand.link, [this](Packet packet) {
              answered_ = answered_ || packet.from == target_.endpoint;
              recording_.packets.push_back(std::move(packet));
              announce();
          }) {}

    /// In the forward flow, `initiator` takes the place of the setup's own.
    Recording run(std::optional<PartyConfig> initiator = {}) {
        try {
            if (errand_.flow == Flow::Reverse)
                respond();
            else
                initiate(initiator ? std::move(*initiator) : setup_.configure(Role::Initiator));
            if (party_->state() == State::Completed && errand_.get &&
                errand_.flow != Flow::Combined)
                get({});
        } catch (const Silence& silence) {
            fail({"no-response", silence.what(), awaited()});
            if (errand_.link.prefixes && errand_.flow != Flow::Reverse && !answered_)
                recording_.note("no-prefix", Message1, std::string(prefixHint));
        } catch (const NoResponse& failure) {
            fail({"no-response", failure.what(), awaited()});
        } catch (const Setback& setback) {
            fail(setback);
        }
        if (party_)
            setup_.remarkOn(*party_, recording_);
        announce();
        return std::move(recording_);
    }

    /// After run(): the Initiator of a handshake that resumes this one. Empty unless the server has
    /// been authenticated.
    [[nodiscard]] std::optional<PartyConfig> resumption() const {
        const std::optional<Psk> psk = party_ && (party_->state() == State::Completed || confirmed_)
                                           ? resumptionKeyOf(*party_)
                                           : std::nullopt;
        if (!psk)
            return std::nullopt;
        PartyConfig config = setup_.configureResumption(Role::Initiator);
        config.psks = {*psk};
        config.suites = {party_->knowledge()->parameters().suiteId};
        return config;
    }

private:
    void announce() const {
        if (onChange_)
            onChange_(recording_);
    }

    [[nodiscard]] MessageKind awaited() const {
        return party_ ? party_->expected().value_or(Message4) : Message1;
    }

    void fail(const Setback& setback) {
        // The party's own fault came first.
        if (!recording_.trouble)
            recording_.trouble = {setback.id, capture::Severity::Error,
                                  pastHandshake_ ? std::nullopt : std::optional(setback.message),
                                  setback.text};
    }

    capture::Part post(const std::optional<Bytes>& serversId, const Outgoing& message) {
        capture::Part response = postMessage(client_, target_, serversId, message.bytes, protocol_);
        if (message.kind != Error && (!isSuccess(response) || !response.payload.empty()))
            checkBlocks(response, message);
        return response;
    }

    /// Tells a refusal of the transfer from one of the message.
    void checkBlocks(const capture::Part& response, const Outgoing& message) const {
        const Packet& last = recording_.packets.at(recording_.packets.size() - 2);
        const std::optional<coap::Block> block = coap::parse(last.datagram).value().body.block1;
        const std::string answer =
            cat(target_.endpoint.describe(), " answers ", coap::describe(response.code));
        const std::string name = nameOf(message.kind);
        if (response.code == coap::tooLarge)
            throw Setback{"refused",
                          cat(answer, ": ", name, ", of ", message.bytes.size(),
                              " bytes, is too large for it.",
                              block ? "" : " A smaller --block-size sends it in blocks.")};
        if (!block ||
            !(block->more || response.code == coap::badOption ||
              response.code == coap::incomplete) ||
            response.code == coap::notFound || response.code == coap::unavailable)
            return;
        const std::size_t whole = std::bit_ceil(message.bytes.size() + 1);
        throw Setback{"refused", cat(answer, " to a block of ", name, ": it refuses Block1 there. ",
                                     whole <= coap::Block().size
                                         ? cat("Use larger blocks: with --block-size ", whole,
                                               " the message travels whole.")
                                         : "The message is too long for one block; refer to the "
                                           "credential, or send less EAD.")};
    }

    /// Hands the server's message to the party.
    std::optional<Outgoing> receive(const capture::Part& response) {
        if (!isSuccess(response) && !carriesError(response, protocol_.revision()))
            throw Setback{
                "refused",
                cat(target_.endpoint.describe(), " answers ", coap::describe(response.code),
                    response.code == coap::notFound ? ": it has no EDHOC resource at this path."
                    : response.code == coap::unavailable
                        ? ": it has no room for another session."
                        : cat(" and gives no EDHOC error", diagnosticOf(response), "."))};
        if (response.payload.empty())
            throw Setback{
                "missing-message",
                cat("The response has no payload, where ", nameOf(awaited()), " should be."),
                awaited()};
        std::optional<Outgoing> reply = party_->receive(response.payload).reply;
        recording_.addParty(*party_);
        return reply;
    }

    /// After this side's last message, the server can still refuse.
    void checkFinal(const capture::Part& response) const {
        if (carriesError(response, protocol_.revision()))
            throw Setback{"refused",
                          cat("The handshake failed: the peer ",
                              describe(decodeError(response.payload, protocol_.revision()).error),
                              ".")};
        if (!isSuccess(response))
            throw Setback{"refused",
                          cat("The server answers the last message with ",
                              coap::describe(response.code), diagnosticOf(response), ".")};
    }

    /// Sends messages and takes the answers for as long as the party has something to say.
    void converse(std::optional<Outgoing> next, const std::optional<Bytes>& serversId) {
        // Without the server's identifier, not even an error can be addressed.
        while (next && (serversId || !errand_.link.prefixes)) {
            const capture::Part response = post(serversId, *next);
            if (party_->state() == State::Waiting) {
                next = receive(response);
                continue;
            }
            if (party_->state() == State::Completed)
                checkFinal(response);
            return;
        }
    }

    void initiate(PartyConfig chosen) {
        const auto config = std::make_shared<const PartyConfig>(std::move(chosen));
        std::optional<SuiteId> suite;
        std::optional<Outgoing> next;
        for (int attempt = 0; attempt == 0 || (attempt == 1 && suite); ++attempt) {
            auto owned = std::make_unique<Initiator>(config);
            Initiator& initiator = *owned;
            party_ = std::move(owned);
            const std::optional<Outgoing> first = initiator.start(suite).reply;
            recording_.addParty(initiator);
            if (!first)
                return;
            next = receive(post(std::nullopt, *first));
            suite = initiator.suiteForRetry();
        }
        const Known* serversId = party_->knowledge()->find(Value::C_R);
        // In method 4 the protected response stands for message_4 (draft-ietf-lake-edhoc-psk-10,
        // 8).
        if (errand_.flow == Flow::Combined && next && next->kind == Message3)
            get(next.value().bytes);
        else
            converse(next, serversId != nullptr ? std::optional(serversId->bytes) : std::nullopt);
    }

    void respond() {
        for (int attempt = 0; attempt < 2; ++attempt) {
            const capture::Part response = client_.post(target_.path, {});
            const DecodedMessage1 offer = setup_.choices().readOffer(response.payload);
            party_ =
                std::make_unique<Responder>(std::make_shared<const PartyConfig>(setup_.configure(
                    Role::Responder,
                    offer.parameters ? std::optional(offer.parameters->method) : std::nullopt)));
            const Field* serversId = findField(offer.fields, Value::C_I);
            converse(receive(response),
                     serversId != nullptr ? std::optional(serversId->content) : std::nullopt);
            // Only the client can start again after it has named its suites.
            const std::optional<Fault>& fault = party_->fault();
            if (!fault ||
                (fault->id != FaultId::UnsupportedSuite && fault->id != FaultId::UnknownSuite))
                return;
        }
    }

    /// The plaintext of the response. Empty when that does not decrypt, which the analysis
    /// explains.
    Bytes requestProtected(const coap::Options& inner, ByteView message3) {
        pastHandshake_ = message3.empty();
        const oscore::Context context = contextOf(*party_->knowledge(), party_->role());
        const oscore::Header header{{sequenceNumber_++}, std::nullopt, context.client};
        const std::optional<Bytes> ciphertext = oscore::protect(
            context, header, std::nullopt, concat({Bytes{coap::get}, coap::encodeBody(inner, {})}));
        if (!ciphertext)
            throw Setback{"identifier-too-long", "The server's connection identifier is too long "
                                                 "for an OSCORE Sender ID (RFC 8613, 3.3)."};
        coap::Options options{{coap::Option::Oscore, oscore::encodeHeader(header)}};
        if (!message3.empty())
            options.emplace_back(coap::Option::Edhoc, Bytes());
        const capture::Part response = client_.post(options, concat({message3, *ciphertext}));
        if (!response.oscore && carriesError(response, protocol_.revision()))
            checkFinal(response);
        pastHandshake_ = true;
        if (!response.oscore)
            throw Setback{"oscore-refused",
                          cat("The server answers the OSCORE request with an unprotected ",
                              coap::describe(response.code), diagnosticOf(response), ".")};
        const std::optional<oscore::Header> theirs = oscore::parseHeader(*response.oscore);
        return theirs
                   ? oscore::unprotect(context, header, theirs, response.payload).value_or(Bytes())
                   : Bytes();
    }

    /// Follows an Echo (RFC 8613, B.1.2) and blocks (RFC 8613, 4.1.3.4.1) inside OSCORE.
    void get(ByteView message3) {
        coap::Block wanted;
        std::optional<Bytes> echo;
        bool challenged = false;
        for (std::size_t blocks = 0; blocks < maxInnerBlocks;) {
            coap::Options inner = path_;
            if (wanted.offset > 0)
                inner.emplace_back(coap::Option::Block2, coap::encodeBlock(wanted));
            if (echo)
                inner.emplace_back(coap::Option::Echo, *echo);
            const Bytes plaintext = requestProtected(inner, std::exchange(message3, {}));
            confirmed_ = confirmed_ || !plaintext.empty();
            const std::optional<coap::Body> body =
                plaintext.empty() ? std::nullopt : coap::parseBody(ByteView(plaintext).subspan(1));
            if (!body)
                return;
            echo = body->echo ? std::optional(toBytes(*body->echo)) : std::nullopt;
            if (plaintext.front() == coap::unauthorized && echo) {
                if (std::exchange(challenged, true))
                    throw Setback{"oscore-refused", "The server asks for an Echo again, although "
                                                    "the request returned the one that it sent."};
                continue;
            }
            challenged = false;
            const coap::Block block = body->block2.value_or(coap::Block());
            if (block.offset != wanted.offset || (block.more && body->payload.size() != block.size))
                throw Setback{"refused", cat("The blocks of the answer do not add up at byte ",
                                             wanted.offset, " (RFC 7959, 2.4).")};
            if (!block.more)
                return;
            wanted = {block.offset + block.size, false, block.size};
            ++blocks;
        }
        recording_.note("more-blocks", std::nullopt,
                        cat("More blocks follow: only the first ", maxInnerBlocks,
                            " of the answer, ", wanted.offset, " bytes, were fetched."));
    }

    const Target& target_;
    const Setup& setup_;
    const Definition& protocol_;
    const Errand& errand_;
    const std::function<void(const Recording&)>& onChange_;
    coap::Options path_;
    std::uint8_t sequenceNumber_ = 0;
    bool answered_ = false;
    bool pastHandshake_ = false;
    /// A protected response has decrypted.
    bool confirmed_ = false;
    Recording recording_;
    std::unique_ptr<Party> party_;
    CoapClient client_;
};

/// The errand as it can be run with the setup. Throws InputError.
Errand fittedTo(const Setup& setup, const Errand& errand) {
    if (const auto reason =
            setup.whyUnable(errand.flow == Flow::Reverse ? Role::Responder : Role::Initiator))
        throw InputError(*reason);
    if (errand.flow == Flow::Combined && (!errand.get || setup.choices().message4))
        throw InputError(
            "the combined request needs a path to get, and has no message_4 (RFC 9668, 3)");
    const Definition& protocol = setup.choices().protocol();
    if (errand.flow == Flow::Combined && !suitsCombinedRequest(setup))
        throw InputError(
            cat("the combined request needs a message_3 that is one byte string, which ",
                protocol.title(), " does not have (RFC 9668, 3.2.1)"));
    Errand fitted = errand;
    // The first drafts have their identifiers inside the messages.
    fitted.link.prefixes &= protocol.revision() == Revision::Rfc9528;
    return fitted;
}

} // namespace

Recording connect(const Target& target, const Setup& setup, const Errand& errand,
                  const std::function<void(const Recording&)>& onChange) {
    return Visit(target, setup, fittedTo(setup, errand), onChange).run();
}

std::vector<Recording>
connectAndResume(const Target& target, const Setup& setup, const Errand& errand,
                 const std::function<void(std::size_t, const Recording&)>& onChange) {
    if (errand.flow == Flow::Reverse)
        throw InputError("resumption is for the forward flow: as Initiator, a server cannot know "
                         "which session to resume");
    if (const auto reason = setup.whyNoResumption())
        throw InputError(*reason);
    const Errand fitted = fittedTo(setup, errand);
    std::vector<Recording> recordings;
    const std::function<void(const Recording&)> announce = [&](const Recording& recording) {
        if (onChange)
            onChange(recordings.size(), recording);
    };
    Visit first(target, setup, fitted, announce);
    Recording recording = first.run();
    std::optional<PartyConfig> next = recording.trouble ? std::nullopt : first.resumption();
    if (!next) {
        recording.note("not-resumed", Message1,
                       "No second handshake was tried, since this one did not succeed.");
        announce(recording);
    }
    recordings.push_back(std::move(recording));
    if (next)
        recordings.push_back(Visit(target, setup, fitted, announce).run(std::move(next)));
    return recordings;
}

} // namespace edhoc::live
