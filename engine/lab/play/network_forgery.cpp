// The messages that the adversary makes itself.

#include "engine/lab/play/network.h"

#include "engine/cbor/diagnostic.h"
#include "engine/protocol/conventions.h"

#include <deque>

namespace edhoc {
namespace {

/// The reused values from which the message is made.
void collectLoans(const Knowledge& used, Value value, std::set<Value>& met,
                  std::vector<Value>& loans) {
    const Known* known = used.find(value);
    if (known == nullptr || !met.insert(value).second)
        return;
    if (known->origin == Origin::Reused)
        loans.push_back(value);
    if (known->rule != nullptr)
        for (const Value input : known->rule->inputs)
            collectLoans(used, input, met, loans);
}

} // namespace

Forgery Network::attempt(const Forge& move) const {
    Loot loot;
    return attempt(move, loot);
}

Forgery Network::attempt(const Forge& move, Loot& loot) const {
    Intent intent{.as = move.as, .chosen = move.chosen};
    if (move.ephemeralOf)
        intent.ephemeralKey = ephemeralKeyOf(party(*move.ephemeralOf)).value().privateKey;
    const auto* session = std::get_if<SessionId>(&move.to);
    const std::unique_ptr<Party> fresh =
        session != nullptr ? nullptr : newResponder(std::get<Device>(move.to));
    const Party& target = session != nullptr ? party(*session) : *fresh;
    return move.reuses || move.publicKeyOf ? attemptWithLoot(move, target, intent, loot)
                                           : adversary_.forgeWith(target, intent);
}

Forgery Network::attemptWithLoot(const Forge& move, const Party& target, const Intent& intent,
                                 Loot& loot) const {
    // The messages that are still in flight count too, so the views are made anew.
    std::deque<Observer> fresh;
    std::vector<Observer*> views;
    std::vector<const Party*> parties;
    Adversary allKnowing = adversary_;
    for (const Seat& session : sessions_) {
        const Knowledge* theirs = session.party->knowledge();
        parties.push_back(session.party.get());
        views.push_back(theirs != nullptr ? &fresh.emplace_back(adversary_.observe(*session.party))
                                          : nullptr);
        if (const Value key = trace().definition().sessionKey(); session.keyRevealed)
            views.back()->assume(key, {theirs->at(key), Origin::Revealed});
        if (const std::optional<HeldKey> key = ephemeralKeyOf(*session.party))
            allKnowing.gain(*key);
    }
    for (const Device device : allOf<Device>())
        for (const HeldKey& key : household_->longTermKeys(device))
            allKnowing.gain(key);
    loot = adversary_.followTogether(views, parties);

    Intent own = intent;
    Intent ideal = intent;
    if (move.publicKeyOf) {
        const HeldKey key = ephemeralKeyOf(party(*move.publicKeyOf)).value();
        if (!loot.contains(key.publicKey.x))
            return {target.expected().value(), std::nullopt, {}, std::nullopt};
        own.publicKey = key.publicKey.x;
        ideal.ephemeralKey = key.privateKey;
    }
    const Forgery wanted = allKnowing.forgeWith(target, ideal);
    const auto* session = std::get_if<SessionId>(&move.to);
    const Adversary::Lender lender{loot, session != nullptr ? views.at(*session) : nullptr,
                                   wanted.knowledge.value()};
    return adversary_.forgeWith(target, own, &lender);
}

std::string Network::describeMeans(const Forge& move, const Knowledge& used,
                                   const Loot& loot) const {
    const MessageKind kind = std::holds_alternative<Device>(move.to)
                                 ? MessageKind::Message1
                                 : party(std::get<SessionId>(move.to)).expected().value();
    std::vector<std::string> deeds;
    deeds.reserve(move.chosen.size());
    for (const auto& [value, bytes] : move.chosen)
        deeds.push_back(
            cat("sets ", trace().name(value), " to ",
                value == Value::SUITES_I ? cbor::diagnostic(bytes) : cat("h'", toHex(bytes), "'")));
    std::set<Value> met;
    std::vector<Value> loans;
    collectLoans(used, valuesOf(kind).message, met, loans);
    for (const Value value : loans)
        if (const auto source = loot.find(used.at(value)); source != loot.end())
            deeds.push_back(cat("takes ", trace().name(value), " from ",
                                trace().label(source->second), "'s session"));
    return deeds.empty() ? "" : cat(" It ", listOf(deeds), ".");
}

void Network::make(const Forge& move) {
    interceptFrom(move.to);
    for (const MessageId message :
         move.reuses || move.publicKeyOf ? inFlight() : std::vector<MessageId>())
        intercept(message, Passage::Intercepted);
    Loot loot;
    const Forgery forgery = attempt(move, loot);
    const Knowledge& used = forgery.knowledge.value();
    const std::string means = describeMeans(move, used, loot);
    const std::string lacking = forgery.describeLacking(move.as);
    // message_1 names nobody, nor does message_2 in method 4, unless a variant or an edit says so.
    const Schedule& schedule = *used.schedule();
    const bool isPsk = schedule.parameters().method == Method::Psk;
    const Value message = valuesOf(forgery.kind).message;
    const bool anonymous =
        (message == Value::message_1 || (isPsk && message == Value::message_2)) &&
        !schedule.feeds(Value::ID_CRED_I, message) && !schedule.feeds(Value::PSK, message);
    // With the Initiator's own PSK, it can only be the peer that the Initiator has chosen.
    const bool answersCall =
        isPsk && lacking.empty() && valuesOf(forgery.kind).sender == Role::Responder;
    const std::string claimed =
        answersCall ? party(std::get<SessionId>(move.to)).peer().value() : nameOf(move.as);
    const std::string title =
        anonymous ? "makes its own " + nameOf(forgery.kind) : "poses as " + claimed;
    const std::string caption =
        anonymous
            ? cat("The adversary makes a ", nameOf(forgery.kind),
                  " of its own, which takes no secret.")
            : cat("The adversary forges ", nameOf(forgery.kind), " as ", claimed,
                  lacking.empty() ? (move.reuses ? "." : ", and has every key that this takes.")
                                  : cat(". Without ", lacking, ", it tries a key of its own."));
    const MessageId id =
        tamper(forgery.kind, forgery.message.value(), Provenance::Forged,
               lacking.empty() ? title : title + ", with a wrong key", caption + means);
    recorder_.dissectWith(id, &used);
    // It will read this identity back from its own message, which is no news.
    if (const Value identity = valuesOf(valuesOf(forgery.kind).sender).idCred;
        !anonymous && used.has(identity))
        secretsSince_.try_emplace({identity, used.at(identity)}, trace().messages[id].step);
    if (!anonymous)
        recorder_.trace().messages[id].claimedSender = claimed;
    arrive(id, adversaryActor(), move.to);
}

void Network::make(const ForgeError& move) {
    interceptFrom(move.to);
    const Party& target = party(move.to);
    ErrorMessage error{ErrorCode::Unspecified, "error"};
    if (move.offering)
        error = {
            ErrorCode::WrongSelectedSuite, nameOf(FaultId::UnsupportedSuite), {*move.offering}};
    if (target.knowledge()->parameters().addresses(target.role()))
        error.connectionId = household_->connectionId(target.role());
    const std::string offer =
        move.offering ? cat(" that offers suite ", *move.offering, " alone") : "";
    arrive(tamper(MessageKind::Error, encodeError(error, trace().definition().conventions()),
                  Provenance::Forged, "forges an error",
                  cat("The adversary forges an error", offer, "; errors are not protected.")),
           adversaryActor(), move.to);
}

} // namespace edhoc
