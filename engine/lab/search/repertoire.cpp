#include "engine/lab/search/repertoire.h"

#include "engine/lab/search/edits.h"
#include "engine/protocol/definition/compiled.h"
#include "engine/protocol/ephemeral.h"

namespace edhoc::search {
namespace {

constexpr KeyMask everyKey = (1U << keyMaskBits) - 1;

bool bringsEphemeralKey(MessageKind kind) {
    return kind == MessageKind::Message1 || kind == MessageKind::Message2;
}

bool hasBeenSent(TextId text, const Stage& stage) {
    return std::ranges::any_of(stage.sessions(), [text](const Node* session) {
        return std::ranges::count(session->sent, text, &std::pair<MessageKind, TextId>::second) > 0;
    });
}

} // namespace

Repertoire::Repertoire(Catalogue& catalogue, const Bounds& bounds)
    : catalogue_(catalogue),
      moves_(bounds.moves.value_or(bounds.sessions <= maxBoundForAllMoves ? Moves::All
                                                                          : Moves::Basic)),
      permissions_(bounds.allowanceIn(catalogue_.settings().method), catalogue_.settings().method),
      sheets_(catalogue_, permissions_),
      schedule_(Schedule::of(catalogue_.settings().parameters())),
      ownKey_(catalogue_.adversaryWith(0)
                  .ownEphemeralKey(Role::Initiator, schedule_->parameters().suite())
                  .publicKey.x) {}

NodeId Repertoire::newResponder(const Stage& stage, Device host) {
    KeyMask ownKeys = 0;
    std::size_t responders = 0;
    for (const Node* session : stage.sessions())
        if (session->party->role() == Role::Responder)
            ++responders;
        else if (session->device == host)
            ownKeys |= session->ephemeral;
    return catalogue_.responder(host, responders, ownKeys);
}

const std::vector<TextId>& Repertoire::editsOf(NodeId author, MessageKind kind) {
    const auto [entry, isNew] =
        edits_.try_emplace(std::uint64_t{author} << 32U | static_cast<unsigned>(kind));
    if (isNew)
        for (const Bytes& edited :
             search::editsOf(*catalogue_[author].party, kind, *catalogue_.household(), ownKey_))
            entry->second.push_back(catalogue_.intern(edited));
    return entry->second;
}

std::optional<Repertoire::Forged> Repertoire::forge(NodeId receiver, KeyMask ephemeral,
                                                    const Offer& offer) {
    const Party& target = *catalogue_[receiver].party;
    const RoleValues& own = valuesOf(opposite(target.role()));
    Intent intent{offer.as};
    std::optional<Value> seenKey;
    if (ephemeral != 0) {
        intent.ephemeralKey = catalogue_.ephemeralKeys().at(ephemeral).privateKey;
        // With a KEM the same Y gives another G_Y for each G_X, so the sheets have to tell.
        if (moves_ == Moves::All &&
            !encapsulates(opposite(target.role()), schedule_->parameters().suite()) &&
            schedule_->planFor(MessageKind::Message1).showsInClear(Value::G_X) &&
            schedule_->planFor(MessageKind::Message2).showsInClear(Value::G_Y))
            seenKey = own.ephemeralPublicKey;
    }
    if (offer.choice != 0)
        intent.chosen = {
            otherChoicesIn(offer.message, *catalogue_.household()).at(offer.choice - 1U)};
    const Forgery ideal = catalogue_.adversaryWith(everyKey).forgeWith(target, intent);
    if (!ideal.message)
        return std::nullopt;
    Forged forged{offer, &sheets_.ofForgery(*ideal.knowledge, offer.message, seenKey)};
    forged.offer.text = catalogue_.intern(*ideal.message);

    // A receiver that checks all that it reads takes nothing but the ideal message.
    if (target.config().policy.checkPeerProof && schedule_->compiled().unchecked.empty())
        return forged;
    const KeyMask theirs = target.role() == Role::Responder ? forged.sheet->x : forged.sheet->y;
    const Forgery pretence = catalogue_.adversaryWith(theirs).forgeWith(target, intent);
    if (pretence.message && pretence.message != ideal.message) {
        forged.pretence = &sheets_.ofForgery(*pretence.knowledge, offer.message, std::nullopt);
        forged.pretenceText = catalogue_.intern(*pretence.message);
    }
    return forged;
}

const std::vector<Repertoire::Forged>& Repertoire::forgeriesFor(NodeId receiver,
                                                                KeyMask ephemeral) {
    const MessageKind kind = catalogue_[receiver].party->expected().value();
    // Every Responder waits for the same message_1, unless it has to name a PSK of theirs.
    const bool isAlike =
        kind == MessageKind::Message1 && catalogue_.settings().method != Method::Psk;
    const auto [entry, isNew] =
        forgeries_.try_emplace(std::uint64_t{isAlike ? 0 : receiver + 1} << 32U | ephemeral);
    std::vector<Forged>& all = entry->second;
    if (!isNew)
        return all;
    const auto choices = static_cast<std::uint8_t>(
        moves_ == Moves::All ? otherChoicesIn(kind, *catalogue_.household()).size() : 0);
    for (std::uint8_t choice = 0; choice <= choices; ++choice)
        for (const Device as : allOf<Device>())
            if (const auto forged = forge(receiver, ephemeral,
                                          {Offer::Kind::Forged, Action::none, kind, as, choice});
                forged && std::ranges::none_of(all, [&](const Forged& other) {
                    return other.offer.text == forged->offer.text;
                }))
                all.push_back(*forged);
    return all;
}

void Repertoire::offerForgeries(NodeId receiver, std::size_t source, Stage& stage,
                                const Visitor& visit) {
    static const Ways never;
    const KeyMask ephemeral = source == Action::none ? 0 : stage.sessions()[source]->ephemeral;
    if (moves_ == Moves::Basic && (ephemeral & ~permissions_.now(stage.sessions())) != 0)
        return;
    for (const Forged& forged : forgeriesFor(receiver, ephemeral)) {
        Offer offer = forged.offer;
        offer.source = static_cast<std::uint8_t>(source);
        const Deduction::Fact message = Deduction::has(valuesOf(offer.message).message);
        const Ways& alone = forged.sheet->ways[message];
        if (!hasBeenSent(offer.text, stage))
            moves_ == Moves::All ? visit(offer, stage.waysTo(*forged.sheet, offer.message), never)
            : ephemeral == 0     ? visit(offer, alone, never)
                                 : visit(offer, alone.with(Ways(ephemeral)), never);
        offer.text = forged.pretenceText;
        if (forged.pretence != nullptr)
            visit(offer, forged.pretence->ways[message], alone);
    }
}

void Repertoire::offerTo(NodeId receiver, Stage& stage, const Visitor& visit) {
    static const Ways free(0);
    static const Ways never;
    const MessageKind expected = catalogue_[receiver].party->expected().value();
    const std::span<const Node* const> sessions = stage.sessions();
    for (std::uint8_t author = 0; author < static_cast<std::uint8_t>(sessions.size()); ++author)
        for (const auto& [kind, text] : sessions[author]->sent) {
            visit({.kind = Offer::Kind::Sent, .source = author, .message = kind, .text = text},
                  free, never);
            if (moves_ == Moves::All && kind == expected)
                for (const TextId edited : editsOf(stage.lineup().nodes.at(author), kind))
                    visit({.kind = Offer::Kind::Edited,
                           .source = author,
                           .message = kind,
                           .text = edited},
                          free, never);
        }
    offerForgeries(receiver, Action::none, stage, visit);
    for (std::size_t source = 0; bringsEphemeralKey(expected) && source < sessions.size(); ++source)
        offerForgeries(receiver, source, stage, visit);
}

Action Repertoire::actionOf(const Offer& offer, std::size_t session, Device host) const {
    const bool isForged = offer.kind == Offer::Kind::Forged;
    Action action{.kind = isForged                            ? Action::Kind::Forge
                          : offer.kind == Offer::Kind::Edited ? Action::Kind::Edit
                                                              : Action::Kind::Deliver,
                  .session = static_cast<std::uint8_t>(session),
                  .host = static_cast<std::uint8_t>(host),
                  .source = offer.source,
                  .detail = isForged ? static_cast<std::uint8_t>(offer.as)
                                     : static_cast<std::uint8_t>(offer.message),
                  .message = catalogue_.text(offer.text)};
    if (offer.choice != 0)
        action.chosen = {
            otherChoicesIn(offer.message, *catalogue_.household()).at(offer.choice - 1U)};
    return action;
}

} // namespace edhoc::search
