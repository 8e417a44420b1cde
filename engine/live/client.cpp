#include "engine/live/client.h"

#include "engine/live/carriage.h"
#include "engine/protocol/initiator.h"
#include "engine/protocol/responder.h"

namespace edhoc::live {
namespace {

using enum MessageKind;

/// The server's answer ends the errand.
struct Setback {
    std::string id, text;
};

class Visit {
public:
    Visit(const Target& target, const Setup& setup, const Errand& errand,
          const std::function<void(const Recording&)>& onChange)
        : target_(target), setup_(setup), errand_(errand), onChange_(onChange),
          path_(pathOptions(errand.get.value_or(""))),
          client_(target, errand.link, [this](Packet packet) {
              recording_.packets.push_back(std::move(packet));
              announce();
          }) {}

    Recording run() && {
        try {
            errand_.flow == Flow::Reverse ? respond() : initiate();
            if (party_->state() == State::Completed && errand_.get &&
                errand_.flow != Flow::Combined)
                requestProtected({});
        } catch (const NoResponse& silence) {
            fail({"no-response", silence.what()});
        } catch (const Setback& setback) {
            fail(setback);
        }
        announce();
        return std::move(recording_);
    }

private:
    void announce() const {
        if (onChange_)
            onChange_(recording_);
    }

    void fail(const Setback& setback) {
        // The party's own fault came first.
        if (!recording_.trouble)
            recording_.trouble = {setback.id, capture::Severity::Error, std::nullopt, setback.text};
    }

    /// Hands the server's message to the party.
    std::optional<Outgoing> receive(const capture::Part& response) {
        if (!isSuccess(response) && !carriesError(response))
            throw Setback{
                "refused",
                cat(target_.endpoint.describe(), " answers ", coap::describe(response.code),
                    response.code == coap::notFound ? ": it has no EDHOC resource at this path."
                    : response.code == coap::unavailable ? ": it has no room for another session."
                                                         : " and gives no EDHOC error.")};
        if (response.payload.empty())
            throw Setback{"missing-message",
                          cat("The response has no payload, where ",
                              nameOf(party_->expected().value_or(Error)), " should be.")};
        std::optional<Outgoing> reply = party_->receive(response.payload).reply;
        recording_.addParty(*party_);
        return reply;
    }

    /// After this side's last message, the server can still refuse.
    void checkFinal(const capture::Part& response) const {
        if (carriesError(response))
            throw Setback{"refused",
                          cat("The handshake failed: the peer ",
                              describe(decodeError(response.payload, Revision::Rfc9528).error),
                              ".")};
        if (!isSuccess(response))
            throw Setback{"refused", cat("The server answers the last message with ",
                                         coap::describe(response.code), ".")};
    }

    /// Sends messages and takes the answers for as long as the party has something to say.
    void converse(std::optional<Outgoing> next, const std::optional<Bytes>& serversId) {
        // Without the server's identifier, not even an error can be addressed.
        while (next && serversId) {
            const capture::Part response = postMessage(client_, target_, serversId, next->bytes);
            if (party_->state() == State::Waiting) {
                next = receive(response);
                continue;
            }
            if (party_->state() == State::Completed)
                checkFinal(response);
            return;
        }
    }

    void initiate() {
        const auto config = std::make_shared<const PartyConfig>(setup_.configure(Role::Initiator));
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
            next = receive(postMessage(client_, target_, std::nullopt, first->bytes));
            suite = initiator.suiteForRetry();
        }
        const Known* serversId = party_->knowledge()->find(Value::C_R);
        if (errand_.flow == Flow::Combined && party_->state() == State::Completed)
            requestProtected(next.value().bytes);
        else
            converse(next, serversId != nullptr ? std::optional(serversId->bytes) : std::nullopt);
    }

    void respond() {
        for (int attempt = 0; attempt < 2; ++attempt) {
            const capture::Part response = client_.post(target_.path, {});
            const DecodedMessage1 offer = decodeMessage1(response.payload, {});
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

    void requestProtected(ByteView message3) {
        const oscore::Context context = contextOf(*party_->knowledge(), party_->role());
        const oscore::Header header{{0}, std::nullopt, context.client};
        const std::optional<Bytes> ciphertext = oscore::protect(
            context, header, std::nullopt, concat({Bytes{coap::get}, coap::encodeBody(path_, {})}));
        if (!ciphertext)
            throw Setback{"identifier-too-long", "The server's connection identifier is too long "
                                                 "for an OSCORE Sender ID (RFC 8613, 3.3)."};
        coap::Options options{{coap::Option::Oscore, oscore::encodeHeader(header)}};
        if (!message3.empty())
            options.emplace_back(coap::Option::Edhoc, Bytes());
        const capture::Part response = client_.post(options, concat({message3, *ciphertext}));
        if (!response.oscore && carriesError(response))
            checkFinal(response);
        if (!response.oscore)
            throw Setback{
                "oscore-refused",
                cat("The server answers the OSCORE request with an unprotected ",
                    coap::describe(response.code), response.payload.empty() ? "" : ": ",
                    printable(std::string(response.payload.begin(), response.payload.end())
                                  .substr(0, 200)),
                    ".")};
    }

    const Target& target_;
    const Setup& setup_;
    const Errand& errand_;
    const std::function<void(const Recording&)>& onChange_;
    coap::Options path_;
    Recording recording_;
    std::unique_ptr<Party> party_;
    CoapClient client_;
};

} // namespace

Recording connect(const Target& target, const Setup& setup, const Errand& errand,
                  const std::function<void(const Recording&)>& onChange) {
    if (const auto reason =
            setup.whyUnable(errand.flow == Flow::Reverse ? Role::Responder : Role::Initiator))
        throw InputError(*reason);
    if (errand.flow == Flow::Combined && (!errand.get || setup.choices().message4))
        throw InputError(
            "the combined request needs a path to get, and has no message_4 (RFC 9668, 3)");
    return Visit(target, setup, errand, onChange).run();
}

} // namespace edhoc::live
