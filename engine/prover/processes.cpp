#include "engine/prover/processes.h"

#include "engine/cbor/reader.h"
#include "engine/lab/judge/properties.h"
#include "engine/protocol/definition/builtins.h"
#include "engine/protocol/encoding.h"
#include "engine/prover/leaks.h"

namespace edhoc::prover {
namespace {

class ProcessWriter {
public:
    ProcessWriter(Role role, Terms& terms, const Allowance& mayReveal)
        : role_(role), own_(valuesOf(role)), terms_(terms), settings_(terms.settings()),
          mayReveal_(mayReveal) {}

    std::string run() && {
        text_ = cat("let ", wordFor(role_), "(self: device, ",
                    isInitiator() ? "intended: device, " : "", name(own_.connectionId),
                    ": bitstring) =\n");
        bound_.insert(own_.connectionId);
        takeIdentity();
        const std::vector<MessageKind> messages = terms_.messages();
        for (const MessageKind kind : messages) {
            const bool sends = valuesOf(kind).sender == role_;
            const std::string message = name(valuesOf(kind).message);
            text_ += cat("\n  (* ", sends ? "Sends " : "Receives ", message, " *)\n");
            sends ? compose(kind) : receive(kind);
            announce();
            if (kind == messages.back())
                complete();
            if (sends)
                line(cat("out(network, ", message, ");"));
        }
        offerAfterwards();
        return std::move(text_);
    }

private:
    using Step = PlanStep::Kind;

    [[nodiscard]] bool isInitiator() const { return role_ == Role::Initiator; }
    [[nodiscard]] bool usesPsk() const { return settings_.method == Method::Psk; }
    [[nodiscard]] std::string name(Value value) const { return terms_.identifierOf(value); }
    [[nodiscard]] std::string deviceIn(Role role) const { return role == role_ ? "self" : "peer"; }
    [[nodiscard]] std::optional<Timing> ephemeralLeakTime() const {
        return timingOf(mayReveal_, isInitiator() ? RevealedKey::X : RevealedKey::Y);
    }
    [[nodiscard]] std::string ephemeralLeak() const {
        return cat("leak_ephemeral_key(", name(own_.ephemeralKey), ", ",
                   name(own_.ephemeralPublicKey), ")");
    }

    void line(const std::string& text) { text_ += cat("  ", text, "\n"); }

    /// A value that the party has already is compared instead.
    void bind(Value value, const std::string& term) {
        line(bound_.insert(value).second ? cat("let ", name(value), " = ", term, " in")
                                         : cat("if ", name(value), " = ", term, " then"));
    }

    void derive(Value value) {
        if (bound_.contains(value))
            return;
        if (definition::isInput(value))
            terms_.refuse(value, cat("the ", nameOf(role_), " needs it before it has it"));
        bind(value, computed(terms_.definitionOf(value)));
    }

    void deriveValuesIn(const Term& term) {
        if (term.value)
            derive(*term.value);
        for (const Term& part : term.parts)
            deriveValuesIn(part);
    }

    std::string computed(Term term) {
        if (term.head == "ECDH" && !bound_.contains(term.parts[0].value.value()))
            term.parts = {{.value = definition::partnerKeyOf(term.parts[1].value.value())},
                          {.value = definition::partnerKeyOf(term.parts[0].value.value())}};
        if (term.head == "ECDH" && suiteById(settings_.suite).usesKem())
            term.head = term.parts[0].value == Value::X ? "Decapsulate" : "KEM_secret";
        deriveValuesIn(term);
        return terms_.textOf(term);
    }

    void takeKeyPair() {
        const std::string use = keyUseOf(settings_.method, role_);
        bind(own_.privateKey, cat("private_key(self, ", use, ")"));
        bind(own_.publicKey, cat("public(", name(own_.privateKey), ")"));
        bind(own_.cred, cat("CRED(self, ", use, ")"));
        bind(own_.idCred, cat("ID_CRED(self, ", use, ")"));
    }

    /// Once `holders` and `peer` are known.
    void takePsk() {
        bind(Value::PSK, "pre_shared_key(holders)");
        const bool areEqual = settings_.weakenings.contains(Weakening::DistinctCredentials);
        for (const Role role : allOf<Role>())
            bind(valuesOf(role).cred,
                 cat("CRED(", areEqual ? "household" : deviceIn(role), ", holders)"));
        knowsPeer_ = true;
    }

    void choosePsk() {
        line("let peer = intended in");
        line("let holders = pair(self, peer) in");
        bind(own_.idCred, "ID_CRED(holders)");
        takePsk();
    }

    void lookUpPsk() {
        derive(Value::ID_CRED_I);
        line(cat("let ID_CRED(", knowsPeer_ ? "=holders" : "holders: pairing",
                 ") = ", name(Value::ID_CRED_I), " in"));
        if (knowsPeer_)
            return;
        line("let peer = caller_in(holders, self) in");
        line("if peer <> self then");
        takePsk();
    }

    void takeIdentity() {
        if (isInitiator())
            line("if intended <> self then");
        line("new session: bitstring;");
        if (!usesPsk())
            takeKeyPair();
        else if (isInitiator())
            choosePsk();
        const Bytes method = encodeMethod(settings_.parameters());
        bind(Value::METHOD, terms_.integer(cbor::parse(method).integer().value()).head);
        if (isInitiator())
            bind(Value::SUITES_I, terms_.integer(settings_.suite).head);
    }

    void makeEphemeralKey() {
        if (!isInitiator())
            distinguishIdentifiers();
        line(cat("new ", name(own_.ephemeralKey), ": bitstring;"));
        derive(own_.ephemeralPublicKey);
        if (ephemeralLeakTime() == Timing::Early)
            line(cat("(", ephemeralLeak(), ") | ("));
        if (isInitiator() && settings_.revision == Revision::Draft00)
            line(cat("insert own_ephemeral_keys(self, ", name(Value::G_X), ");"));
    }

    void compose(MessageKind kind) {
        const MessageValues& parts = valuesOf(kind);
        if (bound_.insert(own_.ephemeralKey).second)
            makeEphemeralKey();
        if (settings_.ead.contains(kind) && !settings_.ead.at(kind).empty()) {
            line(cat("in(network, ", name(parts.ead), ": bitstring) [precise];"));
            bound_.insert(parts.ead);
        }
        derive(parts.message);
        hasSent_ = true;
        if (usesPsk() && isInitiator() && hasReceived_)
            announceMasking();
    }

    void announceMasking() {
        for (const auto& [ciphertext, masking] : terms_.maskings())
            if (masking.sender == role_ && bound_.contains(ciphertext) &&
                bound_.contains(masking.keystream) &&
                std::ranges::count(masking.fields, own_.idCred, &Masking::Field::value) > 0)
                line(cat("event identity_masked(self, peer, ", name(Value::G_X), ", ",
                         name(Value::G_Y), ", ", name(masking.keystream), ");"));
    }

    void receive(MessageKind kind) {
        const Value message = valuesOf(kind).message;
        // Without [precise], ProVerif lets a session take a second message in place of the first,
        // after its ephemeral key has leaked. message_1 needs none, since Y is made after it.
        line(cat("in(network, ", name(message), ": bitstring)",
                 kind == MessageKind::Message1 ? ";" : " [precise];"));
        bound_.insert(message);
        hasReceived_ = true;
        const Plan& plan = terms_.compiled().plans.at(kind);
        for (const PlanStep& step : plan.steps)
            take(step, plan);
        // draft-00, 8.6
        if (kind == MessageKind::Message1 && settings_.revision == Revision::Draft00)
            line(cat("get own_ephemeral_keys(=self, =", name(Value::G_X), ") in 0 else"));
    }

    [[nodiscard]] bool skips(const PlanStep& step) const {
        return step.proves && settings_.weakenings.contains(Weakening::PeerProof);
    }

    void take(const PlanStep& step, const Plan& plan) {
        switch (step.kind) {
        case Step::Split:
            if (!step.other || !terms_.maskings().contains(*step.other))
                split(step);
            break;
        case Step::Decrypt:
            decrypt(step, plan);
            break;
        case Step::Distinguish:
            distinguishIdentifiers();
            break;
        case Step::LookUp:
            usesPsk() ? lookUpPsk() : lookUpPeer();
            break;
        case Step::Compare:
        case Step::Verify:
            check(step);
            break;
        // A pattern compares what the party has already, and any key and any EAD is accepted.
        case Step::Match:
        case Step::Validate:
        case Step::Ead:
            break;
        }
    }

    void distinguishIdentifiers() {
        line(cat("if ", name(Value::C_R), " <> ", name(Value::C_I), " then"));
    }

    std::string binderFor(Value field) {
        return bound_.insert(field).second ? name(field) + ": bitstring" : "=" + name(field);
    }

    std::string patternOf(const Term& term, const std::vector<Value>& fields) {
        if (term.value)
            return contains(fields, *term.value)
                       ? binderFor(*term.value)
                       : patternOf(terms_.definitionOf(*term.value), fields);
        std::vector<std::string> parts;
        parts.reserve(term.parts.size());
        for (const Term& part : term.parts)
            parts.push_back(patternOf(part, fields));
        return parts.empty() ? "=" + term.head : cat(term.head, "(", join(parts, ", "), ")");
    }

    void match(Value value, const std::string& pattern) {
        line(pattern.starts_with('=') ? cat("if ", name(value), " = ", pattern.substr(1), " then")
                                      : cat("let ", pattern, " = ", name(value), " in"));
    }

    void split(const PlanStep& step) {
        const std::vector<Value> fields = terms_.fieldsOf(step.layout);
        if (!contains(fields, step.value) && !definition::isInput(step.value))
            match(step.value, patternOf(terms_.definitionOf(step.value), fields));
    }

    void decrypt(const PlanStep& step, const Plan& plan) {
        Term term = terms_.definitionOf(step.value);
        if (terms_.maskings().contains(step.value))
            return unmask(step.value, plan);
        term.head = "Decrypt";
        term.parts.back() = {.value = step.value};
        bind(step.other.value(), computed(term));
    }

    void unmask(Value ciphertext, const Plan& plan) {
        const std::vector<Masking::Field>& fields = terms_.maskings().at(ciphertext).fields;
        const auto maskedName = [](std::size_t i) { return cat("masked'", i + 1); };
        Term whole{terms_.definitionOf(ciphertext).head};
        for (std::size_t i = 0; i < fields.size(); ++i)
            whole.parts.push_back(
                {fields[i].pad ? maskedName(i) + ": bitstring" : binderFor(fields[i].value)});
        match(ciphertext, cat(fields.empty() ? "=" : "", terms_.textOf(whole)));
        for (std::size_t i = 0; i < fields.size(); ++i) {
            if (!fields[i].pad)
                continue;
            // Under another keystream a field turns to noise, which passes where nothing checks it.
            const bool isChecked = std::ranges::any_of(plan.steps, [&](const PlanStep& step) {
                return step.value == fields[i].value &&
                       (step.kind == Step::Decrypt ||
                        ((step.kind == Step::Compare || step.kind == Step::Verify) &&
                         !skips(step)));
            });
            bind(fields[i].value, cat(isChecked ? "unmask(" : "unmask_anything(", maskedName(i),
                                      ", ", computed(*fields[i].pad), ")"));
        }
    }

    void lookUpPeer() {
        const RoleValues& theirs = valuesOf(opposite(role_));
        const std::string use = keyUseOf(settings_.method, opposite(role_));
        derive(theirs.idCred);
        line(cat("let ID_CRED(", knowsPeer_ ? "=peer" : "peer: device", ", =", use,
                 ") = ", name(theirs.idCred), " in"));
        if (std::exchange(knowsPeer_, true))
            return;
        if (settings_.remedies.contains(Remedy::OwnIdentity))
            line("if peer <> self then");
        if (isInitiator() && settings_.remedies.contains(Remedy::IntendedPeer))
            line("if peer = intended then");
        bind(theirs.cred, cat("CRED(peer, ", use, ")"));
        bind(theirs.publicKey, cat("public(private_key(peer, ", use, "))"));
    }

    void check(const PlanStep& step) {
        if (skips(step))
            return line(cat("(* ", name(step.value), " is not checked. *)"));
        if (step.kind == Step::Compare)
            return bind(step.value, computed(terms_.definitionOf(step.value)));
        const Term verification{"Verify",
                                {{.value = valuesOf(opposite(role_)).publicKey},
                                 {.value = step.other},
                                 {.value = step.value}}};
        line(cat("if ", computed(verification), " then"));
    }

    void define(ParameterSet set) {
        std::vector parts{deviceIn(Role::Responder)};
        if (set == ParameterSet::SF)
            parts.push_back(deviceIn(Role::Initiator));
        for (const Value value : valuesIn(set, settings_.parameters()))
            parts.push_back(computed({.value = value}));
        line(cat("let ", set == ParameterSet::SF ? "S_F" : "S_P", " = (", join(parts, ", "),
                 ") in"));
    }

    /// A session agrees on a set from the moment that it has all of it, whether it completes or
    /// not.
    void announce() {
        if (!hasSent_ || !hasReceived_)
            return;
        // With a PSK, S_P has that in it.
        if ((knowsPeer_ || (!isInitiator() && !usesPsk())) && !std::exchange(hasSp_, true)) {
            define(ParameterSet::SP);
            if (!isInitiator())
                line("event responder_has_partial_set(S_P);");
        }
        if (knowsPeer_ && !std::exchange(hasSf_, true)) {
            define(ParameterSet::SF);
            line(cat("event ", wordFor(role_), "_has_full_set(S_F);"));
        }
    }

    void complete() {
        if (!knowsPeer_)
            terms_.refuse(valuesOf(opposite(role_)).idCred, "its receiver never looks it up");
        derive(settings_.protocol().sessionKey());
        if (isInitiator())
            line("event reached(intended, peer);");
        line(cat("event completed", outcome(), ";"));
    }

    [[nodiscard]] std::string outcome() const {
        return cat("(", nameOf(role_), ", session, self, peer, ", name(Value::G_X), ", ",
                   name(Value::G_Y), ", S_P, S_F, ", name(settings_.protocol().sessionKey()), ")");
    }

    /// Side by side, so that the adversary may take any of them and leave the others.
    void offerAfterwards() {
        std::vector offers{cat("(event tested", outcome(), ")")};
        if (ephemeralLeakTime() == Timing::Late)
            offers.push_back(ephemeralLeak());
        std::ranges::move(lateLeaks(settings_.method, mayReveal_, deviceIn(Role::Initiator),
                                    deviceIn(Role::Responder)),
                          std::back_inserter(offers));
        if (mayReveal_.contains(RevealedKey::SessionKey))
            offers.push_back(cat("leak_session_key(", nameOf(role_), ", session, self, peer, S_P, ",
                                 name(settings_.protocol().sessionKey()), ")"));
        line(cat("( ", join(offers, "\n  | "), " )",
                 ephemeralLeakTime() == Timing::Early ? ")." : "."));
    }

    Role role_;
    const RoleValues& own_;
    Terms& terms_;
    const Settings& settings_;
    const Allowance& mayReveal_;
    std::string text_;
    std::set<Value> bound_;
    bool hasSent_ = false, hasReceived_ = false, knowsPeer_ = false, hasSp_ = false, hasSf_ = false;
};

} // namespace

std::string processOf(Role role, Terms& terms, const Allowance& mayReveal) {
    return ProcessWriter(role, terms, mayReveal).run();
}

} // namespace edhoc::prover
