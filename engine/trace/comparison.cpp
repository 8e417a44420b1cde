#include "engine/trace/comparison.h"

#include "engine/protocol/definition/content.h"

namespace edhoc {
namespace {

using Sizes = std::vector<std::pair<std::string, std::size_t>>;

void addLeaves(Sizes& sizes, const std::vector<Field>& fields) {
    for (const Field& field : fields) {
        if (field.children.empty() || (field.value && isEad(*field.value)))
            sizes.emplace_back(field.value && !definition::isOwn(*field.value)
                                   ? std::string(infoOf(*field.value).name)
                                   : field.name,
                               field.span.size);
        else
            addLeaves(sizes, field.children);
    }
}

/// The other run's message of the same kind, and with as many of that kind before it.
const Message* likeOf(const Trace& trace, MessageId id, const Trace& other) {
    const MessageKind kind = trace.messages[id].kind;
    auto earlier = std::count_if(trace.messages.begin(),
                                 trace.messages.begin() + static_cast<std::ptrdiff_t>(id),
                                 [kind](const Message& message) { return message.kind == kind; });
    for (const Message& message : other.messages)
        if (message.kind == kind && earlier-- == 0)
            return &message;
    return nullptr;
}

std::string contrast(const Message& message, const Message* like) {
    if (like == nullptr)
        return "only here";
    Sizes own;
    Sizes theirs;
    addLeaves(own, message.fields);
    addLeaves(theirs, like->fields);
    std::vector<std::string> parts;
    if (message.bytes.size() != like->bytes.size())
        parts.push_back(cat(message.bytes.size(), " bytes, not ", like->bytes.size()));
    if (message.provenance != like->provenance)
        parts.emplace_back(message.provenance == Provenance::Honest ? "from an honest party"
                                                                    : "from the adversary");
    for (const auto& [name, size] : own) {
        const auto found = std::ranges::find(theirs, name, &Sizes::value_type::first);
        if (found == theirs.end())
            parts.push_back(cat("with ", name));
        else if (found->second != size)
            parts.push_back(cat(name, " has ", size, ", not ", found->second));
    }
    if (parts.empty() && own != theirs)
        parts.emplace_back("its fields stand in other places");
    return join(parts, "; ");
}

std::shared_ptr<const Schedule> scheduleOf(const Trace& trace) {
    return trace.focus && trace.sessions[*trace.focus].schedule
               ? trace.sessions[*trace.focus].schedule
               : Schedule::of(trace.parameters);
}

std::string formulaOf(const Schedule& schedule, Value value) {
    const std::span<const Rule> rules = schedule.rulesFor(value);
    return rules.empty() ? "" : rules.front().formula;
}

std::string contrast(const Trace& trace, Value value, const Trace& other) {
    const std::shared_ptr<const Schedule> theirs = scheduleOf(other);
    const std::optional<Value> twin = twinOf(value, trace, other);
    if (!twin || !theirs->has(*twin))
        return "only here";
    if (const std::string formula = formulaOf(*scheduleOf(trace), value);
        formula != formulaOf(*theirs, *twin))
        return "is " + formula;
    if (!trace.focus || !other.focus)
        return "";
    const Session& own = trace.sessions[*trace.focus];
    const Session& like = other.sessions[*other.focus];
    if (own.values.contains(value) != like.values.contains(*twin))
        return own.values.contains(value) ? "is reached only here" : "is never reached";
    if (own.adversary.contains(value) != like.adversary.contains(*twin))
        return own.adversary.contains(value) ? "is known to the adversary" : "stays secret";
    return "";
}

} // namespace

std::optional<Value> twinOf(Value value, const Trace& trace, const Trace& other) {
    return definition::isOwn(value) ? other.definition().find(trace.name(value)) : value;
}

Differences differencesOf(const Trace& trace, const Trace& other) {
    Differences differences;
    for (MessageId id = 0; id < trace.messages.size(); ++id)
        if (std::string how = contrast(trace.messages[id], likeOf(trace, id, other)); !how.empty())
            differences.messages.emplace(id, std::move(how));
    for (const Value value : trace.values())
        if (std::string how = scheduleOf(trace)->has(value) ? contrast(trace, value, other) : "";
            !how.empty())
            differences.values.emplace(value, std::move(how));
    for (const Verdict& verdict : trace.verdicts)
        if (const Verdict* like = other.verdict(verdict.property);
            like != nullptr && like->outcome != verdict.outcome)
            differences.verdicts.push_back(verdict.property);
    return differences;
}

} // namespace edhoc
