// The steps of processing and composing that Initiator and Responder share.

#include "engine/protocol/party.h"

#include "engine/protocol/conventions.h"
#include "engine/protocol/definition/compiled.h"
#include "engine/protocol/ephemeral.h"

namespace edhoc {

Section Party::processingSection() const {
    switch (current_) {
    case MessageKind::Message1:
        return {"5.2.3", "4.2.3"};
    case MessageKind::Message2:
        return {"5.3.3", "4.3.3", "5.2.3"};
    case MessageKind::Message3:
        return {"5.4.3", "4.4.3", "5.3.3"};
    default:
        return {"5.5.3", "", "5.4"};
    }
}

void Party::requireWellFormed(const Decoded& decoded, Value source) {
    if (!decoded.faults.empty())
        throw Rejection{decoded.faults.front(), name(source) + " is malformed", ErrorMessage()};
    fields_.insert(fields_.end(), decoded.fields.begin(), decoded.fields.end());
    ead_ = decoded.ead;
}

void Party::learnFields(const Decoded& decoded, Value source) {
    known().learn(decoded.fields, source);
    const MessageValues& parts = valuesOf(current_);
    if (source == parts.plaintext.value_or(parts.message))
        known().learn(parts.ead, {{}, Origin::Read, source});
}

void Party::processEad() {
    const Value field = valuesOf(current_).ead;
    const bool mayBeCritical =
        definitionOf(config_->profile).conventions().ead != Convention::Draft12;
    for (std::size_t i = 0; mayBeCritical && i < ead_.size(); ++i) {
        const std::int64_t label = ead_[i].label;
        if (label >= 0 || contains(config_->knownEad, -static_cast<std::uint64_t>(label)))
            continue;
        throw Rejection{{FaultId::UnknownCriticalEad,
                         current_,
                         name(field),
                         findField(fields_, field)->children.at(i).span.offset,
                         cat("the item with label ", label, " is critical, and unknown here"),
                         {"3.8", ""}},
                        "unknown critical EAD",
                        ErrorMessage()};
    }
    if (!ead_.empty())
        pass(name(field) + " accepted", {"3.8", ""});
}

void Party::makeEphemeralKey() {
    const CipherSuite& suite = known().parameters().suite();
    const Bytes key = ephemeralKeyFrom(config_->ephemeralKey(suite.dhCurve), role_, suite);
    if (const auto reason = whyInvalidEphemeralKey(key, role_, suite))
        throw InputError(*reason);
    known().learn(valuesOf(role_).ephemeralKey, {key});
}

void Party::send(MessageKind kind) {
    endReading();
    const MessageValues& parts = valuesOf(kind);
    const auto ead = config_->ead.find(kind);
    const bool hasPlace = known().schedule()->planFor(kind).find(PlanStep::Kind::Ead) != nullptr;
    if (!hasPlace && ead != config_->ead.end() && !ead->second.empty())
        throw InputError(cat(nameOf(kind), " has no place for ", name(parts.ead)));
    known().learn(parts.ead, {ead != config_->ead.end() ? ead->second : Bytes()});
    if (!known().derive(parts.message, Direction::Composing) ||
        known().at(parts.message).size() > maxMessageSize)
        throw Rejection{{FaultId::TooLong, kind, name(parts.message), 0,
                         "too long to be protected and sent", infoOf(parts.message).section},
                        name(parts.message) + " is too long",
                        kind == MessageKind::Message1 ? std::nullopt
                                                      : std::optional(ErrorMessage())};
    reaction_.reply = {kind, known().at(parts.message)};
    if (kind == MessageKind::Message2)
        deriveEagerValues();
}

void Party::deriveEagerValues() {
    for (const Value value : known().schedule()->compiled().eager)
        known().derive(value, Direction::Composing);
}

void Party::deriveSessionKeys() {
    endReading();
    for (const Value key : {Value::OSCORE_Master_Secret, Value::OSCORE_Master_Salt,
                            known().schedule()->definition().sessionKey()})
        known().derive(key, Direction::Reading);
    deriveEagerValues();
}

} // namespace edhoc
