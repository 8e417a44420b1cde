#include "engine/protocol/responder.h"

namespace edhoc {

using enum Value;

Responder::Responder(std::shared_ptr<const PartyConfig> config)
    : Party(Role::Responder, std::move(config)) {}

std::unique_ptr<Party> Responder::clone() const {
    return std::make_unique<Responder>(*this);
}

void Responder::process(MessageKind kind, ByteView message) {
    if (kind == MessageKind::Message1)
        processMessage1(message);
    else
        processMessage3(message);
}

bool Responder::hasKeyFor(const Parameters& parameters) const {
    if (parameters.method == Method::Psk)
        return true;
    return std::ranges::any_of(config().identities, [&](const Identity& own) {
        return own.credential.key.curve == parameters.authenticationCurve(Role::Responder);
    });
}

// RFC 9528, 5.2.3 and 6.3
void Responder::checkOffer(const DecodedMessage1& offer) {
    const Parameters& parameters = offer.parameters.value();
    const std::vector<SuiteId>& supported = config().suites;
    const Section section{"5.2.3", "4.2.3"};
    const auto better = std::ranges::find_first_of(offer.preferred, supported);
    const bool hasBetter = better != offer.preferred.end();
    ErrorMessage error{ErrorCode::WrongSelectedSuite, "",
                       hasBetter ? std::vector{*better} : supported};
    if (parameters.addresses(Role::Initiator))
        error.connectionId = findField(fields(), C_I)->content;

    const bool suiteSupported = contains(supported, parameters.suiteId);
    if (!contains(config().methods, parameters.method) ||
        (suiteSupported && (!hasKeyFor(parameters) || whyUnusable(parameters))))
        reject(FaultId::UnsupportedMethod, METHOD, "method not supported",
               cat(config().name, " does not use method ", static_cast<int>(parameters.method)),
               section, {ErrorCode::Unspecified, "", {}, error.connectionId});
    if (!suiteSupported)
        reject(findSuite(parameters.suiteId) != nullptr ? FaultId::UnsupportedSuite
                                                        : FaultId::UnknownSuite,
               SUITES_I, cat("suite ", parameters.suiteId, " not supported"),
               cat("suite ", parameters.suiteId, " is selected, but ", config().name, " supports ",
                   describe(supported)),
               section, error);
    if (hasBetter && config().policy.checkSuiteOrder)
        reject(FaultId::WrongSuiteOrder, SUITES_I, "wrong order of suites",
               cat("suite ", parameters.suiteId, " is selected, although the Initiator prefers ",
                   *better, " and ", config().name, " supports it"),
               {"6.3.1", "4.2.3"}, error);
    pass(cat("suite ", parameters.suiteId, " is supported"), section);
    if (!config().policy.checkSuiteOrder)
        skip("order of suites not checked", section);
}

// RFC 9528, 5.2.3 and 5.3.2
void Responder::processMessage1(ByteView message) {
    Profile profile = config().profile;
    for (const Method method : config().methods)
        if (!message.empty() && message.front() == static_cast<std::uint8_t>(method))
            profile = profileFor(profile, method);
    const DecodedMessage1 offer = decodeMessage1(message, profile);
    requireWellFormed(offer, message_1);
    const Field& key = *findField(offer.fields, G_X);
    if (profile.revision == Revision::Draft00 && contains(config().ownEphemeralKeys, key.content)) {
        discard({FaultId::Reflected,
                 MessageKind::Message1,
                 key.name,
                 key.span.offset,
                 "it is this device's own, so the message is discarded",
                 {"", "8.6"}},
                "own G_X: discarded");
        return;
    }
    checkOffer(offer);
    begin(offer.parameters.value(), offer.preferred);
    read(message, &offer);

    takeIdentity();
    makeEphemeralKey();
    known().learn(C_R, {distinctConnectionId(config().connectionId, known().at(C_I))});
    send(MessageKind::Message2);
    await(MessageKind::Message3);
}

// RFC 9528, 5.4.3 and 5.5.2
void Responder::processMessage3(ByteView message) {
    read(message);
    deriveSessionKeys();
    if (known().parameters().profile.message4)
        send(MessageKind::Message4);
    complete();
}

Bytes distinctConnectionId(const Bytes& preferred, const Bytes& initiators) {
    if (preferred != initiators)
        return preferred;
    return initiators == Bytes{0x00} ? Bytes{0x01} : Bytes{0x00};
}

} // namespace edhoc
