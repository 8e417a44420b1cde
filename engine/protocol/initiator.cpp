#include "engine/protocol/initiator.h"

namespace edhoc {

Initiator::Initiator(std::shared_ptr<const PartyConfig> config)
    : Party(Role::Initiator, std::move(config)) {}

std::unique_ptr<Party> Initiator::clone() const {
    return std::make_unique<Initiator>(*this);
}

// RFC 9528, 5.2.2
Reaction Initiator::start(std::optional<SuiteId> selected) {
    if (state() != State::Idle)
        throw std::logic_error("the session has started already");
    const std::vector<SuiteId>& suites = config().suites;
    const auto last = std::ranges::find(suites, selected.value_or(suites.front()));
    if (last == suites.end())
        throw InputError(cat(config().name, " does not support suite ", selected.value()));

    const Profile profile = profileFor(config().profile, config().methods.front());
    Parameters parameters{profile, config().methods.front(), *last};
    if (parameters.isDraft())
        parameters.corr = config().corr;
    return react([&] {
        begin(parameters, {suites.begin(), last});
        takeIdentity();
        known().learn(Value::METHOD, {encodeMethod(parameters)});
        known().learn(Value::SUITES_I,
                      {encodeSuitesI({suites.begin(), last + 1}, profile.revision)});
        makeEphemeralKey();
        known().learn(Value::C_I, {config().connectionId});
        send(MessageKind::Message1);
        await(MessageKind::Message2);
    });
}

void Initiator::process(MessageKind kind, ByteView message) {
    if (kind == MessageKind::Message2)
        processMessage2(message);
    else
        processMessage4(message);
}

// RFC 9528, 5.3.3 and 5.4.2
void Initiator::processMessage2(ByteView message) {
    read(message);
    send(MessageKind::Message3);
    deriveSessionKeys();
    if (known().parameters().profile.message4)
        await(MessageKind::Message4);
    else
        complete();
}

// RFC 9528, 5.5.3
void Initiator::processMessage4(ByteView message) {
    read(message);
    complete();
}

std::optional<SuiteId> Initiator::suiteForRetry() const {
    const std::optional<ErrorMessage>& error = errorReceived();
    if (!error || error->code != ErrorCode::WrongSelectedSuite ||
        knowledge()->has(Value::message_2))
        return std::nullopt;
    const auto best = std::ranges::find_first_of(config().suites, error->suites);
    if (best == config().suites.end() || *best == knowledge()->parameters().suiteId)
        return std::nullopt;
    return *best;
}

} // namespace edhoc
