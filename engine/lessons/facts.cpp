#include "engine/lessons/facts.h"

#include "engine/capture/packets/run_packets.h"
#include "engine/lab/judge/configuration.h"
#include "engine/lab/judge/frames.h"
#include "engine/lab/play/lab.h"
#include "engine/lab/prose/story.h"
#include "engine/live/recording.h"

#include <sstream>

namespace edhoc::lessons {
namespace {

Fact yesOrNo(bool truth) {
    return {truth ? "yes" : "no", {"yes", "no"}};
}

template <HasNames Enum>
Fact oneOf(Enum value) {
    return {nameOf(value), allNames<Enum>()};
}

/// `bytes NAME CONFIGURATION` or `frames RADIO CONFIGURATION`, which need no run.
std::size_t costOf(const std::vector<std::string>& words) {
    const HandshakeSize handshake =
        measureHandshake(parseConfiguration(join({words.begin() + 2, words.end()}, " ")));
    const std::string& name = words[1];
    if (equalIgnoringCase(words[0], "frames"))
        return RadioLink::usual(parseName<Radio>(name)).framesFor(handshake);
    if (equalIgnoringCase(name, "all"))
        return handshake.total();
    for (const MessageSize& message : handshake.messages) {
        if (equalIgnoringCase(name, nameOf(message.kind)))
            return message.total;
        for (const FieldSize& field : message.fields)
            if (equalIgnoringCase(name, field.name))
                return field.bytes;
    }
    throw InputError(cat("the size chart has no '", printable(name.substr(0, 60)), "' there"));
}

class Oracle {
public:
    Oracle(const Scene& scene, Step step) : scene_(scene), trace_(scene.trace), step_(step) {}

    [[nodiscard]] Fact answer(const std::vector<std::string>& words) const {
        const auto is = [&](std::string_view verb, std::size_t arguments) {
            return words.size() == arguments + 1 && equalIgnoringCase(words[0], verb);
        };
        if (is("size", 1))
            return {cat(sizeOf(words[1]))};
        if (words.size() > 2 &&
            (equalIgnoringCase(words[0], "bytes") || equalIgnoringCase(words[0], "frames")))
            return {cat(costOf(words))};
        if (is("length", 1))
            return {cat(bytesOf(words[1]).size())};
        if (is("hex", 1))
            return {toHex(wireOf(words[1]))};
        if (is("same", 2))
            return yesOrNo(bytesOf(words[1]) == bytesOf(words[2]));
        if (is("knows", 2))
            return yesOrNo(find(parseName<Holder>(words[1]), scene_.valueNamed(words[2])) !=
                           nullptr);
        if (is("agree", 1)) {
            const Bytes* initiators = find(Holder::Initiator, scene_.valueNamed(words[1]));
            const Bytes* responders = find(Holder::Responder, scene_.valueNamed(words[1]));
            return yesOrNo(initiators != nullptr && responders != nullptr &&
                           *initiators == *responders);
        }
        if (is("state", 1) || is("peer", 1)) {
            const Session* session = trace_.lastSession(parseName<Role>(words[1]));
            if (is("state", 1) && (session == nullptr || session->state == State::Idle))
                return {nameOf(State::Idle), {"completed", "waiting", "aborted", "idle"}};
            if (is("state", 1))
                return {nameOf(session->state), {"completed", "waiting", "aborted"}};
            return {session != nullptr ? session->peer.value_or("nobody") : "nobody",
                    {"Phone", "Lock", "Camera", "nobody"}};
        }
        if (is("formula", 1))
            return {formulaOf(scene_.valueNamed(words[1]))};
        if (is("verdict", 1) && !scene_.session)
            return oneOf(trace_.verdict(parseName<Property>(words[1]))->outcome);
        if (is("fooled", 1) && !scene_.session)
            return {fooledIn(parseName<Property>(words[1])), {"Phone", "Lock", "Camera", "nobody"}};
        if (is("account", 1) && !scene_.session)
            return {plainAccountOf(trace_, parseName<Property>(words[1]))};
        if (is("found", 0) && scene_.found)
            return yesOrNo(*scene_.found);
        if (is("status", 0) && scene_.session)
            return oneOf(scene_.session->status);
        if ((is("finding", 0) || is("diagnosis", 0)) && scene_.session) {
            const std::vector<capture::Finding>& findings = scene_.session->findings;
            return {findings.empty()   ? "none"
                    : is("finding", 0) ? findings.front().id
                                       : findings.front().text};
        }
        throw InputError("expected size, length, hex, same, knows, agree, formula, state, peer, "
                         "verdict, fooled, account, bytes or frames, after a search found, "
                         "or for a capture status, finding or diagnosis, with their arguments");
    }

private:
    [[nodiscard]] std::string formulaOf(Value value) const {
        const auto schedule = Schedule::of(trace_.parameters);
        const std::span<const Rule> rules = schedule->rulesFor(value);
        if (rules.empty())
            throw InputError(trace_.name(value) + " has no formula");
        return cat(trace_.name(value), " = ", rules.front().formula);
    }

    [[nodiscard]] std::string fooledIn(Property property) const {
        const Verdict& verdict = *trace_.verdict(property);
        return verdict.outcome == Outcome::Violated && verdict.session
                   ? trace_.actors[trace_.sessions[*verdict.session].actor]
                   : "nobody";
    }

    [[nodiscard]] const Bytes* find(Holder holder, Value value) const {
        const Session* session =
            holder != Holder::Adversary
                ? trace_.lastSession(holder == Holder::Initiator ? Role::Initiator
                                                                 : Role::Responder)
            : trace_.focus ? &trace_.sessions[*trace_.focus]
                           : nullptr;
        if (session == nullptr)
            return nullptr;
        const ValueTable& table =
            holder == Holder::Adversary ? session->adversary : session->values;
        const auto known = table.find(value);
        return known != table.end() && known->second.step <= step_ ? &known->second.bytes : nullptr;
    }

    [[nodiscard]] const Bytes& bytesOf(const std::string& name) const {
        for (const Holder holder : allOf<Holder>())
            if (const Bytes* bytes = Oracle(scene_, SIZE_MAX).find(holder, scene_.valueNamed(name)))
                return *bytes;
        throw InputError(cat("nobody has ", printable(name), " in this run"));
    }

    /// As it travels, with its CBOR head, and decrypted.
    [[nodiscard]] Bytes wireOf(const std::string& name) const {
        const Value value = scene_.valueNamed(name);
        for (const Message& message : trace_.messages) {
            if (message.kind != MessageKind::Error && valuesOf(message.kind).message == value)
                return message.bytes;
            const Field* field = findField(message.fields, value);
            if (field == nullptr)
                continue;
            // In method 4 it lies under a second ciphertext.
            if (isEad(value))
                return field->content;
            const std::optional<Value> sealed = valuesOf(message.kind).ciphertext;
            const Field* ciphertext = sealed ? findField(message.fields, *sealed) : nullptr;
            if (ciphertext == nullptr || !message.plaintext ||
                findField(ciphertext->children, value) == nullptr)
                return slice(message.bytes, field->span);
            return slice(*message.plaintext,
                         {field->span.offset + ciphertext->content.size() - ciphertext->span.end(),
                          field->span.size});
        }
        throw InputError(cat(printable(name), " does not travel in this run"));
    }

    [[nodiscard]] std::size_t sizeOf(const std::string& name) const {
        std::size_t total = 0;
        for (const Message& message : trace_.messages)
            total += message.bytes.size();
        return equalIgnoringCase(name, "all") ? total : wireOf(name).size();
    }

    const Scene& scene_;
    const Trace& trace_;
    Step step_;
};

} // namespace

capture::Source captureOf(const Stage& stage, const Trace& run) {
    live::Recording recording{capture::packetsOf(run), "", std::nullopt};
    for (const Value value : stage.capture.value())
        for (const Session& session : run.sessions)
            if (const auto known = session.values.find(value); known != session.values.end())
                recording.keys += cat(static_cast<std::size_t>(value) < valueCount
                                          ? std::string(infoOf(value).name)
                                          : run.name(value),
                                      " ", toHex(known->second.bytes), "\n");
    return live::sourceOf({&recording, 1});
}

Scene::Scene(const Stage& stage, const std::shared_ptr<KeyOperations>& keys)
    : trace(runScenario(stage.scenario, keys)), found(stage.found) {
    if (!stage.capture)
        return;
    const analysis::Analysis result = analysis::analyse(captureOf(stage, trace), {});
    if (result.sessions.size() != 1)
        throw InputError("a capture in a lesson must have exactly one session");
    trace = analysis::traceOf(result, 0);
    session = result.sessions.front();
}

Value Scene::valueNamed(std::string_view name) const {
    for (const Value value : trace.definition().values())
        if (equalIgnoringCase(name, trace.name(value)) &&
            Schedule::of(trace.parameters)->has(value))
            return value;
    throw InputError(cat("this run has no value '", printable(name.substr(0, 60)), "'"));
}

MessageId Scene::messageNamed(std::string_view name) const {
    const auto message =
        std::ranges::find(trace.messages, parseName<MessageKind>(name), &Message::kind);
    if (message == trace.messages.end())
        throw InputError(cat("this run has no ", name));
    return static_cast<MessageId>(message - trace.messages.begin());
}

std::vector<std::string> wordsIn(std::string_view text) {
    std::istringstream stream{std::string(text)};
    std::vector<std::string> words;
    for (std::string word; stream >> word;)
        words.push_back(word);
    return words;
}

Fact factOf(std::string_view query, const Scene& scene, std::optional<Step> step) {
    return within(printable(trimmed(query).substr(0, 60)),
                  [&] { return Oracle(scene, step.value_or(SIZE_MAX)).answer(wordsIn(query)); });
}

} // namespace edhoc::lessons
