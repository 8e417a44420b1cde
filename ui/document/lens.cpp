#include "ui/document/lens.h"

#include "engine/lab/play/settings.h"
#include "engine/protocol/definition/content.h"
#include "engine/protocol/plan.h"
#include "ui/strings.h"

namespace edhoc::ui {
namespace {

Role roleOf(Holder holder) {
    return holder == Holder::Initiator ? Role::Initiator : Role::Responder;
}

const TracedValue* knownBy(const ValueTable& table, Value value, Step step) {
    const auto found = table.find(value);
    return found != table.end() && found->second.step <= step ? &found->second : nullptr;
}

void closeCiphertexts(std::vector<Field>& fields, const std::function<bool(const Field&)>& opens) {
    for (Field& field : fields) {
        if (isCiphertext(field) && !opens(field))
            field.children.clear();
        closeCiphertexts(field.children, opens);
    }
}

/// Without a signature, MAC_x and Signature_or_MAC_x are one thing.
Value canonical(Value value, Method method) {
    for (const Role role : {Role::Initiator, Role::Responder})
        if (value == valuesOf(role).mac && !signs(method, role))
            return valuesOf(role).proof;
    return value;
}

/// Who has the role, as far as the session can tell.
std::optional<std::string> deviceIn(Role role, const Trace& trace, SessionId id) {
    const Session& session = trace.sessions.at(id);
    if (session.role == role)
        return trace.actors[session.actor];
    if (session.peer)
        return session.peer;
    for (const Message& message : trace.messages)
        if (message.claimedSender && contains(message.sessions, id))
            return message.claimedSender;
    if (session.counterpart)
        return trace.actors[trace.sessions[*session.counterpart].actor];
    return std::nullopt;
}

} // namespace

bool usesKem(const Parameters& parameters) {
    const CipherSuite* suite = findSuite(parameters.suiteId);
    return suite != nullptr && suite->usesKem();
}

bool isCiphertext(const Field& field) {
    if (field.value && definition::isOwn(*field.value))
        return !field.children.empty() || field.name.starts_with("CIPHERTEXT");
    return field.value == Value::CIPHERTEXT_2 || field.value == Value::CIPHERTEXT_3 ||
           field.value == Value::CIPHERTEXT_4;
}

Selection selectionOf(MessageId message, const Field& field) {
    return {field.value, message, field.span};
}

std::optional<SessionId> Lens::sessionOf(Role role) const {
    if (!focus)
        return std::nullopt;
    const Session& session = trace->sessions.at(*focus);
    return session.role == role ? focus : session.counterpart;
}

std::shared_ptr<const Schedule> Lens::schedule() const {
    if (focus && trace->sessions.at(*focus).schedule)
        return trace->sessions[*focus].schedule;
    return Schedule::of(trace->parameters);
}

QString Lens::name(Value value) const {
    return qs(trace->name(value));
}

QString Lens::name(Holder holder) const {
    if (holder == Holder::Adversary)
        return QObject::tr("Adversary");
    const std::optional<SessionId> session = sessionOf(roleOf(holder));
    return qs(session ? trace->label(*session) : nameOf(roleOf(holder)));
}

QString Lens::withOwner(Value value, const QString& name) const {
    if (!focus || trace->observed || (value != Value::SK_I && value != Value::SK_R))
        return name;
    const Role role = value == Value::SK_I ? Role::Initiator : Role::Responder;
    const std::optional<std::string> owner = deviceIn(role, *trace, *focus);
    return owner && owner != nameOf(deviceOf(role)) ? QObject::tr("%1's %2").arg(qs(*owner), name)
                                                    : name;
}

bool Lens::hasEditableFormulas() const {
    return !trace->observed && (!trace->resumes || trace->resumes->definition().hasPsk());
}

bool Lens::isErased(Value value) const {
    if (trace->observed || (value != Value::X && value != Value::Y))
        return false;
    const Role role = value == Value::X ? Role::Initiator : Role::Responder;
    const std::optional<SessionId> session = sessionOf(role);
    if (!session || (seenBy && seenBy != Holder::Adversary && roleOf(*seenBy) != role))
        return false;
    const auto leaks = [&](SessionId id) { return trace->sessions[id].adversary.contains(value); };
    if (!trace->sessions[*session].values.contains(value) || leaks(*session) || leaks(*focus))
        return false;
    return std::ranges::any_of(std::span(trace->events).first(step + 1), [&](const Event& event) {
        return event.outcome && event.session == session;
    });
}

const TracedValue* Lens::find(Holder holder, Value value) const {
    if (!focus || (seenBy && seenBy != holder))
        return nullptr;
    if (holder == Holder::Adversary) {
        const Session& own = trace->sessions[*focus];
        if (const TracedValue* known = knownBy(own.adversary, value, step);
            known != nullptr || !own.counterpart)
            return known;
        // The counterpart may be a message ahead; its values count unless the two have parted.
        const TracedValue* ahead =
            knownBy(trace->sessions[*own.counterpart].adversary, value, step);
        const auto honest = own.values.find(value);
        const bool parted = honest != own.values.end()
                                ? ahead != nullptr && honest->second.bytes != ahead->bytes
                                : own.values.contains(Value::message_2);
        return parted ? nullptr : ahead;
    }
    const std::optional<SessionId> session = sessionOf(roleOf(holder));
    return session ? knownBy(trace->sessions[*session].values, value, step) : nullptr;
}

std::optional<Holder> Lens::holderOf(Value value) const {
    std::array order = allHolders;
    if (focus && trace->sessions[*focus].role == Role::Responder)
        std::swap(order[0], order[1]);
    if (selection.holder && selection.value == value && find(*selection.holder, value) != nullptr)
        return selection.holder;
    for (const Holder holder : order)
        if (find(holder, value) != nullptr)
            return holder;
    return std::nullopt;
}

const TracedValue* Lens::find(Value value) const {
    const std::optional<Holder> holder = holderOf(value);
    return holder ? find(*holder, value) : nullptr;
}

QString Lens::preview(Value value, const Bytes& bytes, std::size_t count) const {
    return masks(value) ? maskText() : hexPrefix(bytes, count);
}

bool Lens::sees(Step index) const {
    if (index > step || index >= trace->events.size())
        return false;
    const Event& event = trace->events[index];
    if (!seenBy)
        return true;
    if (seenBy == Holder::Adversary)
        return event.kind == EventKind::Transit || event.actor == trace->adversary;
    const std::optional<SessionId> session = sessionOf(roleOf(*seenBy));
    if (!session)
        return false;
    const ActorId actor = trace->sessions[*session].actor;
    if (event.kind != EventKind::Transit)
        return event.actor == actor && event.session == session;
    return contains(trace->messages[event.message.value()].sessions, *session) &&
           (event.actor == actor || (event.to == actor && event.passage == Passage::Delivered));
}

bool Lens::seesMessage(MessageId message) const {
    for (Step index = 0; index < trace->events.size(); ++index)
        if (trace->events[index].message == message && sees(index))
            return true;
    return false;
}

bool Lens::canDecrypt(Holder holder, MessageId id) const {
    const Message& message = trace->messages.at(id);
    if (!message.plaintext)
        return false;
    if (holder == Holder::Adversary && message.provenance == Provenance::Forged)
        return true;
    const Value plaintext = valuesOf(message.kind).plaintext.value();
    return std::ranges::any_of(message.sessions, [&](SessionId session) {
        const Session& theirs = trace->sessions[session];
        const bool isAdversary = holder == Holder::Adversary;
        const TracedValue* known =
            knownBy(isAdversary ? theirs.adversary : theirs.values, plaintext, step);
        return (isAdversary || sessionOf(roleOf(holder)) == session) && known != nullptr &&
               known->bytes == *message.plaintext;
    });
}

bool Lens::canDecrypt(Holder holder, MessageId id, const Field& ciphertext) const {
    const Message& message = trace->messages.at(id);
    if (ciphertext.value == valuesOf(message.kind).ciphertext)
        return canDecrypt(holder, id);
    const bool isAdversary = holder == Holder::Adversary;
    return (isAdversary && message.provenance == Provenance::Forged) ||
           std::ranges::any_of(message.sessions, [&](SessionId session) {
               const Session& theirs = trace->sessions[session];
               const PlanStep* opening = theirs.schedule
                                             ? theirs.schedule->planFor(message.kind)
                                                   .find(PlanStep::Kind::Decrypt, ciphertext.value)
                                             : nullptr;
               return opening != nullptr && (isAdversary || sessionOf(roleOf(holder)) == session) &&
                      knownBy(isAdversary ? theirs.adversary : theirs.values,
                              opening->other.value(), step) != nullptr;
           });
}

bool Lens::decrypts(MessageId message) const {
    return seenBy ? canDecrypt(*seenBy, message)
                  : trace->messages.at(message).plaintext.has_value();
}

std::vector<Field> Lens::fieldsOf(MessageId message) const {
    std::vector<Field> fields = trace->messages.at(message).fields;
    closeCiphertexts(fields, [&](const Field& ciphertext) {
        return seenBy ? canDecrypt(*seenBy, message, ciphertext) : decrypts(message);
    });
    return fields;
}

bool Lens::isLit(Value value) const {
    if (selection.property)
        return contains(trace->verdict(*selection.property)->values, value);
    const Method method = trace->parameters.method;
    return selection.value && canonical(*selection.value, method) == canonical(value, method);
}

bool Lens::isLitEvent(Step event) const {
    if (selection.property)
        return contains(trace->verdict(*selection.property)->steps, event);
    return selection.event == event;
}

bool Lens::isLit(MessageId message, const Field& field) const {
    if (selection.message)
        return selection.message == message && selection.span == field.span &&
               selection.value == field.value;
    const std::vector<SessionId>& sessions = trace->messages.at(message).sessions;
    return field.value && isLit(*field.value) && focus && contains(sessions, *focus);
}

std::optional<MessageId> Lens::selectedMessage() const {
    if (selection.message)
        return seesMessage(*selection.message) ? selection.message : std::nullopt;
    if (!selection.value || !focus)
        return std::nullopt;
    const Value value = canonical(*selection.value, trace->parameters.method);
    for (MessageId id = 0; id < trace->messages.size(); ++id) {
        const Message& message = trace->messages[id];
        if (message.kind == MessageKind::Error || !contains(message.sessions, *focus) ||
            !seesMessage(id))
            continue;
        const MessageValues& parts = valuesOf(message.kind);
        if (parts.message == value || parts.plaintext == value ||
            findField(fieldsOf(id), value) != nullptr)
            return id;
    }
    return std::nullopt;
}

std::optional<Bytes> Lens::selectedBytes() const {
    if (selection.value && masks(*selection.value))
        return std::nullopt;
    if (selection.message && seesMessage(*selection.message)) {
        const Bytes& whole = trace->messages[*selection.message].bytes;
        if (!selection.span)
            return whole;
        if (!selection.value)
            return slice(whole, *selection.span);
        const std::vector<Field> fields = fieldsOf(*selection.message);
        const Field* field = findField(fields, *selection.value);
        return field != nullptr ? std::optional(field->content) : std::nullopt;
    }
    const TracedValue* known = selection.value ? find(*selection.value) : nullptr;
    return known != nullptr ? std::optional(known->bytes) : std::nullopt;
}

} // namespace edhoc::ui
