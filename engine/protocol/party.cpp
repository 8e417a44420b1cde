// A party's life cycle. Its steps are in party_reading.cpp, party_credentials.cpp and
// party_steps.cpp.

#include "engine/protocol/party.h"

#include "engine/protocol/conventions.h"
#include "engine/protocol/layout_reader.h"

#include <utility>

namespace edhoc {

Party::Party(Role role, std::shared_ptr<const PartyConfig> config)
    : role_(role), config_(std::move(config)) {
    if (!config_ || config_->methods.empty() || config_->suites.empty() || !config_->ephemeralKey)
        throw InputError("a party needs a method, a cipher suite and a source of ephemeral keys");
    const auto methods =
        std::span(config_->methods).first(role == Role::Initiator ? 1 : config_->methods.size());
    for (const SuiteId suite : config_->suites) {
        const auto objection = [&](Method method) {
            return whyUnusable({profileFor(config_->profile, method), method, suite});
        };
        if (std::ranges::all_of(methods, [&](Method one) { return objection(one).has_value(); }))
            throw InputError(objection(methods.front()).value());
    }
    for (const Psk& psk : config_->psks)
        if (const auto reason = whyInvalidPsk(psk.key))
            throw InputError(*reason);
    if (role == Role::Responder)
        expected_ = MessageKind::Message1;
}

Reaction Party::receive(ByteView message) {
    if (!expected_)
        return {};
    return react([this, message] {
        const bool isError = known_ && isErrorInPlaceOf(*expected_, message, known_->parameters());
        reaction_.readAs = current_ = isError ? MessageKind::Error : *expected_;
        reading_ = true;
        if (isError)
            processError(message);
        else
            process(current_, message);
    });
}

Reaction Party::react(const std::function<void()>& steps) {
    try {
        steps();
    } catch (Rejection& rejection) {
        abort(std::move(rejection));
    }
    endReading();
    if (known_) {
        const std::vector<Value>& order = known_->order();
        reaction_.made.assign(order.begin() + static_cast<std::ptrdiff_t>(reported_), order.end());
        reported_ = order.size();
    }
    fields_.clear();
    ead_.clear();
    return std::exchange(reaction_, {});
}

void Party::endReading() {
    if (!std::exchange(reading_, false) || !known_)
        return;
    const std::vector<Value>& order = known_->order();
    reaction_.read.assign(order.begin() + static_cast<std::ptrdiff_t>(reported_), order.end());
    reported_ = order.size();
}

void Party::processError(ByteView message) {
    const DecodedError decoded = decodeError(message, config_->profile.revision);
    // An error is never answered with an error (RFC 9528, 6).
    if (!decoded.faults.empty())
        throw Rejection{decoded.faults.front(), "malformed error", std::nullopt};
    error_ = decoded.error;
    const std::string reason = "the peer " + describe(*error_);
    throw Rejection{{FaultId::ErrorReceived,
                     MessageKind::Error,
                     decoded.fields.front().name,
                     0,
                     reason,
                     {"6", "6.1"}},
                    "error received",
                    std::nullopt};
}

void Party::abort(Rejection rejection) {
    state_ = State::Aborted;
    expected_.reset();
    fault_ = rejection.fault;
    if (rejection.reply) {
        ErrorMessage& error = *rejection.reply;
        // The identifier says what went wrong without disclosing anything that was decrypted.
        error.text = nameOf(rejection.fault.id);
        const Conventions& conventions = definitionOf(config_->profile).conventions();
        if (error.code == ErrorCode::UnknownCredential && conventions.errors != Convention::Rfc9528)
            error.code = ErrorCode::Unspecified;
        const Value peerId = valuesOf(opposite(role_)).connectionId;
        if (known_ && known_->parameters().addresses(opposite(role_)) && known_->has(peerId))
            error.connectionId = known_->at(peerId);
        reaction_.reply = {MessageKind::Error, encodeError(error, conventions)};
    }
    discard(std::move(rejection.fault), std::move(rejection.verdict));
}

void Party::discard(Fault fault, std::string verdict) {
    reaction_.checks.push_back({CheckResult::Failed, std::move(verdict), fault.section});
    reaction_.fault = std::move(fault);
}

void Party::reject(FaultId id, Value field, std::string verdict, std::string reason,
                   Section section, ErrorMessage error) {
    const Field* place = findField(fields_, field);
    throw Rejection{{id, current_, name(field), place != nullptr ? place->span.offset : 0,
                     std::move(reason), section},
                    std::move(verdict),
                    std::move(error)};
}

void Party::pass(std::string text, Section section) {
    reaction_.checks.push_back({CheckResult::Passed, std::move(text), section});
}

void Party::skip(std::string text, Section section) {
    reaction_.checks.push_back({CheckResult::Skipped, std::move(text), section});
}

void Party::begin(const Parameters& parameters, const std::vector<SuiteId>& preferred) {
    known_.emplace(config_->schedule ? config_->schedule(parameters, preferred)
                                     : Schedule::of(parameters),
                   config_->keys);
}

void Party::await(MessageKind kind) {
    state_ = State::Waiting;
    expected_ = kind;
}

void Party::complete() {
    state_ = State::Completed;
    expected_.reset();
}

std::string Party::name(Value value) const {
    return (known_ ? known_->schedule()->definition() : definitionOf(config_->profile))
        .nameOf(value);
}

} // namespace edhoc
