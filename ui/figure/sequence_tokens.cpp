#include "ui/figure/sequence_tokens.h"

#include "ui/figure/diagrams.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

QString chipTitle(const Field& field, const Lens& lens) {
    for (const Role role : {Role::Initiator, Role::Responder})
        if (field.value == valuesOf(role).proof)
            return signs(lens.trace->parameters.method, role) ? QObject::tr("Signature")
                                                              : lens.name(valuesOf(role).mac);
    return qs(field.name);
}

void addFieldTokens(std::vector<Token>& tokens, const std::vector<Field>& fields, const Lens& lens,
                    MessageId message) {
    const Theme& colours = theme();
    for (const Field& field : fields) {
        if (!field.value && !field.children.empty()) {
            addFieldTokens(tokens, field.children, lens, message);
            continue;
        }
        Token token{.text = chipTitle(field, lens),
                    .style = TextStyle::Node,
                    .fill = lens.scope.arrowsOnly ? tintOf(field.value).fill : colours.canvas,
                    .stroke = lens.scope.arrowsOnly ? tintOf(field.value).stroke : colours.faint,
                    .selection = selectionOf(message, field),
                    .hint = (field.value ? hintFor(*field.value, lens) : qs(field.name)) + '\n' +
                            qs(counted(field.span.size, "byte")),
                    .lit = lens.isLit(message, field)};
        if (isCiphertext(field)) {
            const bool exposed = (!lens.seenBy || lens.seenBy == Holder::Adversary) &&
                                 lens.canDecrypt(Holder::Adversary, message, field);
            token.glyph = exposed ? Glyph::Unlocked : Glyph::Locked;
            token.colour = token.glyphColour = token.stroke =
                exposed ? colours.danger : colours.cipher;
            token.fill = exposed ? colours.dangerSoft : colours.cipherSoft;
            token.hint += exposed ? QObject::tr(", encrypted, but the adversary can read it")
                                  : QObject::tr(", encrypted");
            addFieldTokens(token.inside, field.children, lens, message);
            if (!token.inside.empty())
                token.text.clear();
        }
        tokens.push_back(std::move(token));
    }
}

Token word(const QString& text, Glyph glyph, const QColor& colour) {
    return {.text = text, .glyph = glyph, .glyphColour = colour};
}

Token valueChip(Value value, const Lens& lens, const Event& event) {
    const Swatch swatch = swatchOf(lens.category(value));
    const bool inFocus = !event.session || event.session == lens.sessionOf(Role::Initiator) ||
                         event.session == lens.sessionOf(Role::Responder);
    return {.text = lens.name(value),
            .style = TextStyle::Node,
            .colour = swatch.text,
            .fill = swatch.fill,
            .stroke = swatch.stroke,
            .selection = Selection{value},
            .hint = hintFor(value, lens),
            .lit = inFocus && lens.isLit(value)};
}

QString verbFor(Value value, const Lens& lens, const Event& event) {
    const Trace& trace = *lens.trace;
    if (value == Value::G_XY && event.session && usesKem(trace.parameters))
        return trace.sessions[*event.session].role == Role::Responder ? QObject::tr("encapsulates")
                                                                      : QObject::tr("decapsulates");
    return lens.category(value) == Category::PrivateKey ? QObject::tr("makes")
                                                        : QObject::tr("derives");
}

Token checkToken(const Check& check) {
    const Theme& colours = theme();
    if (check.result == CheckResult::Passed)
        return word(qs(check.text), Glyph::Check, colours.success);
    const bool failed = check.result == CheckResult::Failed;
    Token token = word(qs(check.text), failed ? Glyph::Cross : Glyph::Warning,
                       failed ? colours.danger : colours.warning);
    token.style = TextStyle::SmallStrong;
    token.colour = token.glyphColour;
    return token;
}

/// How the peer that the session has completed with is not the one that it should be.
std::optional<QString> deceptionOf(const Trace& trace, SessionId id) {
    const Session& session = trace.sessions[id];
    if (session.intendedPeer && session.peer != session.intendedPeer)
        return QObject::tr("not %1").arg(qs(*session.intendedPeer));
    if (std::ranges::any_of(trace.messages, [id](const Message& message) {
            return message.claimedSender && contains(message.sessions, id);
        }))
        return QObject::tr("in truth the adversary");
    if (session.peer == trace.actors[session.actor])
        return QObject::tr("itself");
    const bool unanswered = std::ranges::none_of(trace.sessions, [&](const Session& other) {
        return other.role != session.role && trace.actors[other.actor] == session.peer;
    });
    return unanswered ? std::optional(QObject::tr("who took no part")) : std::nullopt;
}

} // namespace

std::vector<Token> outcomeTokens(const Trace& trace, const Event& event) {
    const Theme& colours = theme();
    if (event.outcome != State::Completed)
        return {{QObject::tr("aborts"), TextStyle::SmallStrong, colours.danger}};
    const SessionId session = event.session.value();
    std::vector<Token> tokens{
        {.text =
             QObject::tr("completes with %1").arg(qs(trace.sessions[session].peer.value_or(""))),
         .style = TextStyle::SmallStrong,
         .colour = colours.success,
         .startsLine = true}};
    if (const auto deception = trace.observed ? std::nullopt : deceptionOf(trace, session)) {
        tokens.front().glyph = Glyph::Cross;
        tokens.front().colour = tokens.front().glyphColour = colours.danger;
        tokens.push_back({'(' + *deception + ')', TextStyle::Small, colours.danger});
    }
    return tokens;
}

QString gistOf(const Lens& lens, MessageId id) {
    const Trace& trace = *lens.trace;
    const Message& message = trace.messages[id];
    const QString sender = qs(message.claimedSender.value_or(trace.actors[message.from]));
    if (trace.observed || message.provenance == Provenance::Edited)
        return {};
    const bool isPsk = trace.parameters.method == Method::Psk;
    const QString answer = usesKem(trace.parameters)
                               ? QObject::tr("Here is a secret, sealed for it.")
                               : QObject::tr("Here is mine.");
    if (message.plaintext && !lens.decrypts(id))
        return message.kind == MessageKind::Message2
                   ? QObject::tr("“%1” The rest is unreadable.").arg(answer)
                   : QObject::tr("Unreadable.");
    switch (message.kind) {
    case MessageKind::Message1:
        return QObject::tr("“Hello. Here is a fresh public key.”");
    case MessageKind::Message2:
        return isPsk ? QObject::tr("“%1”").arg(answer)
                     : QObject::tr("“%1 I am %2, with proof.”").arg(answer, sender);
    case MessageKind::Message3:
        return isPsk ? QObject::tr("“I have this PSK, with proof.”")
                     : QObject::tr("“I am %1, with proof.”").arg(sender);
    case MessageKind::Message4:
        return isPsk ? QObject::tr("“I have it too, with proof.”")
                     : QObject::tr("“I have the key too.”");
    default:
        return QObject::tr("“I give up.”");
    }
}

std::vector<Token> fieldTokens(const Lens& lens, MessageId message) {
    std::vector<Token> tokens;
    addFieldTokens(tokens, lens.fieldsOf(message), lens, message);
    return tokens;
}

std::vector<Token> eventTokens(const Lens& lens, Step step) {
    const Event& event = lens.trace->events[step];
    const Theme& colours = theme();
    std::vector<Token> tokens;
    if (event.kind == EventKind::Reveal || event.kind == EventKind::Learn)
        tokens.push_back(word(event.title.empty() ? QObject::tr("learns") : qs(event.title),
                              Glyph::Eye, colours.danger));
    else if (event.kind == EventKind::Tamper)
        tokens.push_back(word(qs(event.title), Glyph::Pencil, colours.danger));
    else if (!event.title.empty())
        tokens.push_back(word(qs(event.title), Glyph::Dash, colours.muted));

    // The last check is the one that the derived values are for.
    for (std::size_t i = 0; i + 1 < event.checks.size(); ++i)
        tokens.push_back(checkToken(event.checks[i]));
    QString verb;
    for (const Value value : highlightsOf(event, lens.trace->definition())) {
        const QString wanted = verbFor(value, lens, event);
        if (event.kind != EventKind::Learn && verb != wanted)
            tokens.push_back({.text = wanted, .colour = colours.muted, .startsLine = true});
        verb = wanted;
        tokens.push_back(valueChip(value, lens, event));
    }
    if (!event.checks.empty()) {
        tokens.push_back(checkToken(event.checks.back()));
        tokens.back().startsLine = !verb.isEmpty();
    }
    if (event.outcome)
        std::ranges::move(outcomeTokens(*lens.trace, event), std::back_inserter(tokens));
    return tokens;
}

} // namespace edhoc::ui
