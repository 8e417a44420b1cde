#include "engine/lab/prose/explanation.h"

#include "engine/cbor/diagnostic.h"
#include "engine/lab/prose/property_accounts.h"

namespace edhoc {
namespace {

using enum Property;

std::string vacuousReason(Property property, const Trace& trace) {
    switch (property) {
    case Pfs:
        return "No session completes, so there is no session key to keep secret.";
    case NoReflection:
        return "No session completes, so none completes with its own device.";
    case InjectiveAgreementR:
    case ImplicitAgreementR:
        return "No Responder completes, so none can be mistaken.";
    case IdentityProtectionI:
        return cat("No honest Initiator sends ", trace.name(Value::ID_CRED_I), ".");
    case IdentityProtectionR:
        return "No honest Responder sends ID_CRED_R.";
    default:
        return "No Initiator completes, so none can be mistaken.";
    }
}

/// Tells the story of one judged run, collecting the steps and values that it mentions.
class Narrator {
public:
    Narrator(const Judgement& judgement, std::span<const Run> runs, const Trace& trace,
             const RevealSteps& reveals, Verdict& verdict)
        : judgement_(judgement), runs_(runs), trace_(trace), reveals_(reveals), verdict_(verdict),
          id_(judgement.run.value()), run_(runs[id_]), session_(trace.sessions.at(id_)),
          who_(trace.label(id_)), peer_(run_.peer ? nameOf(*run_.peer) : "nobody"),
          holds_(judgement.outcome == Outcome::Holds) {}

    std::string claim(const Settings& settings) {
        switch (verdict_.property) {
        case Pfs:
            return secrecy();
        case InjectiveAgreementI:
            return agreement(initiatorsSet(settings.method));
        case InjectiveAgreementR:
        case FullAgreementI:
            return agreement(ParameterSet::SF);
        case ImplicitAgreementI:
        case ImplicitAgreementR:
            return implicitAgreement();
        case IntendedPeer:
            verdict_.values.push_back(peersName());
            return cat(completion(),
                       holds_ ? ", the device that it meant to reach."
                              : cat(", but it meant to reach ", nameOf(run_.intended.value()),
                                    ". It checks only that its peer is an allowed device."));
        case IdentityProtectionI:
        case IdentityProtectionR:
            return identityProtection();
        case NoDowngrade:
            verdict_.values.push_back(Value::SUITES_I);
            return cat(completion(), " in suite ", session_.schedule->parameters().suiteId,
                       holds_ ? ", its favourite among those that its peer supports."
                              : cat(", although it prefers suite ", bestCommonSuite(settings),
                                    " and its peer supports that."));
        case NoReflection:
            break;
        }
        verdict_.values.push_back(peersName());
        if (judgement_.other)
            return cat(completion(), ", as it believes, but the other end is its own ",
                       nameOf(opposite(run_.role())), at(lastStepOf(*judgement_.other)), ".");
        return cat(completion(), holds_ ? ", and no device completes with itself."
                                        : ": its own identity is among those that it allows.");
    }

    std::string excuse() {
        const Excuses& excuses = judgement_.excuses;
        if (excuses.ownMessage1)
            return " It sent message_1 itself, and a Responder names itself to whoever asks.";
        std::vector<std::string> reasons;
        if (excuses.peerLongTermKey)
            reasons.push_back(isPsk() ? pskReveal() : longTermReveal(opposite(run_.role())));
        if (excuses.ownLongTermKey && !isPsk())
            reasons.push_back(longTermReveal(run_.role()));
        if (excuses.ephemeralKey)
            reasons.push_back(ephemeralReveals());
        if (excuses.sessionKeyOf)
            reasons.push_back(sessionKeyReveal(*excuses.sessionKeyOf));
        if (!reasons.empty())
            return cat(" The property allows for that: ", listOf(reasons), ".");
        const bool ephemeral = run_.exposure.xRevealed || run_.exposure.yRevealed;
        if (!holds_ && ephemeral &&
            (verdict_.property == InjectiveAgreementI || verdict_.property == InjectiveAgreementR))
            return cat(" ", ephemeralReveals(), ", which this property does not allow for.");
        return "";
    }

private:
    [[nodiscard]] bool isPsk() const { return trace_.parameters.method == Method::Psk; }

    /// The value that says who the peer is.
    [[nodiscard]] Value peersName() const {
        return isPsk() ? Value::ID_CRED_I : valuesOf(opposite(run_.role())).idCred;
    }

    std::string at(Step step) {
        verdict_.steps.push_back(step);
        return cat(" (step ", step + 1, ")");
    }

    /// The last event in which the session itself acts to any effect.
    [[nodiscard]] Step lastStepOf(SessionId session) const {
        Step last = 0;
        for (Step step = 0; step < trace_.events.size(); ++step) {
            const Event& event = trace_.events[step];
            if (event.session == session && (event.kind == EventKind::Compose || event.outcome))
                last = step;
        }
        return last;
    }

    std::string completion() { return cat(who_, " completes with ", peer_, at(lastStepOf(id_))); }

    std::string longTermReveal(Role role) {
        const Device device = run_.identityOf(role).value();
        verdict_.values.push_back(valuesOf(role).privateKey);
        return cat(nameOf(device), "'s long-term key had leaked", at(reveals_.at(device)));
    }

    std::string pskReveal() {
        verdict_.values.push_back(Value::PSK);
        return "its PSK had leaked" + at(session_.adversary.at(Value::PSK).step);
    }

    std::string sessionKeyReveal(SessionId whose) {
        const Value key = trace_.definition().sessionKey();
        const auto leak = std::ranges::find_if(trace_.events, [&](const Event& event) {
            return event.kind == EventKind::Reveal && event.session == whose &&
                   contains(event.values, key);
        });
        return cat(whose == id_ ? "its own" : "its partner's", " session key was revealed",
                   at(static_cast<Step>(leak - trace_.events.begin())));
    }

    std::string ephemeralReveals() {
        std::vector<std::string> parts;
        for (const Value key : {Value::X, Value::Y}) {
            if (!(key == Value::X ? run_.exposure.xRevealed : run_.exposure.yRevealed))
                continue;
            verdict_.values.push_back(key);
            parts.push_back(trace_.name(key) + at(session_.adversary.at(key).step));
        }
        return cat(listOf(parts), parts.size() == 1 ? " was" : " were", " revealed");
    }

    /// "lacks G_IY, which takes SK_I or Y": the first secret on the way to `goal` that it lacks.
    std::string obstacle(Value goal) {
        std::set<Value> lacking{goal};
        for (std::vector open{goal}; !open.empty();) {
            const Value value = open.back();
            open.pop_back();
            for (const Rule& rule : session_.schedule->rulesFor(value))
                for (const Value input : rule.inputs)
                    if (rule.direction != Direction::Composing &&
                        !session_.adversary.contains(input) && lacking.insert(input).second)
                        open.push_back(input);
        }
        for (const Value secret : trace_.values()) {
            if (!lacking.contains(secret) || trace_.info(secret).category != Category::DhSecret)
                continue;
            verdict_.values.push_back(secret);
            std::vector<std::string> keys;
            for (const Rule& rule : session_.schedule->rulesFor(secret))
                keys.push_back(trace_.name(rule.inputs.front()));
            return cat(": it lacks ", trace_.name(secret), ", which takes ", listOf(keys, "or"));
        }
        if (!lacking.contains(Value::PSK))
            return "";
        verdict_.values.push_back(Value::PSK);
        return ": it lacks the PSK";
    }

    std::string secrecy() {
        const Value key = trace_.definition().sessionKey();
        verdict_.values.push_back(key);
        if (holds_)
            return cat(completion(), ", and the adversary cannot derive ", trace_.name(key),
                       obstacle(key), ".");
        const std::string completes = completion();
        return cat(completes, ", and the adversary derives its session key ", trace_.name(key),
                   at(session_.adversary.at(key).step), ".");
    }

    [[nodiscard]] bool madeMessage2() const {
        const auto key = session_.adversary.find(Value::Y);
        return key != session_.adversary.end() && key->second.origin == Origin::Own;
    }

    std::string identityProtection() {
        const Value identity = valuesOf(run_.role()).idCred;
        verdict_.values.push_back(identity);
        const std::string subject = cat(trace_.name(identity), " in ", who_, "'s message");
        if (holds_)
            return cat("The adversary cannot read ", subject,
                       obstacle(valuesOf(proofMessageOf(run_.role())).plaintext.value()), ".");
        if (const std::optional<Value> betrayer = run_.exposure.betrayer) {
            verdict_.values.push_back(*betrayer);
            return cat("The adversary sees ", trace_.name(*betrayer),
                       at(session_.adversary.at(*betrayer).step),
                       ", tries each credential against it, and so tells that it is ", who_, ".");
        }
        return cat("The adversary reads ", subject, at(session_.adversary.at(identity).step),
                   run_.exposure.identityInClear ? ", where it stands in clear."
                   : isPsk() && madeMessage2()
                       ? ". It sent G_Y itself, and the Initiator names its PSK to whoever answers."
                       : ".");
    }

    /// Of the runs in the other role, the one that comes closest to being this one's partner.
    [[nodiscard]] std::optional<std::size_t> nearest() const {
        if (judgement_.other)
            return judgement_.other;
        std::optional<std::size_t> best;
        int bestScore = 0;
        for (std::size_t i = 0; i < runs_.size(); ++i) {
            const Run& other = runs_[i];
            const auto shares = [&](Value value) {
                return other.find(value) != nullptr && run_.find(value) != nullptr &&
                       *other.find(value) == *run_.find(value);
            };
            const int score = (shares(Value::G_XY) ? 4 : 0) + (other.device == run_.peer ? 2 : 0) +
                              (shares(Value::G_X) ? 1 : 0);
            if (other.role() != run_.role() && score > bestScore) {
                best = i;
                bestScore = score;
            }
        }
        return best;
    }

    /// Fills in the table of views, and returns the names of the rows in `set` that differ.
    std::vector<std::string> compareWith(const Run* other, ParameterSet set) {
        const bool isInitiator = run_.role() == Role::Initiator;
        const std::array sides{isInitiator ? &run_ : other, isInitiator ? other : &run_};
        std::vector<std::string> differing;
        const auto addRow = [&](std::string name, ParameterSet member, std::optional<Value> value,
                                const auto& viewOf) {
            AgreementRow row{std::move(name), member, {}, {}, value};
            row.initiator = sides[0] != nullptr ? viewOf(*sides[0]) : std::nullopt;
            row.responder = sides[1] != nullptr ? viewOf(*sides[1]) : std::nullopt;
            if (row.differs() && member <= set) {
                differing.push_back(row.name);
                if (value && other != nullptr)
                    verdict_.values.push_back(*value);
            }
            verdict_.agreement.push_back(std::move(row));
        };
        using View = std::optional<std::string>;
        const Parameters& parameters = session_.schedule->parameters();
        for (const ParameterSet member : {ParameterSet::SP, ParameterSet::SF}) {
            const Role role = member == ParameterSet::SP ? Role::Responder : Role::Initiator;
            addRow(cat(nameOf(role), "'s identity"), member, std::nullopt, [role](const Run& run) {
                return run.identityOf(role) ? View(nameOf(*run.identityOf(role))) : View();
            });
            for (const Value value : valuesIn(member, parameters)) {
                if (member == ParameterSet::SF &&
                    contains(valuesIn(ParameterSet::SP, parameters), value))
                    continue;
                const std::string_view alias = trace_.info(value).paperName;
                addRow(trace_.name(value) + (alias.empty() ? "" : cat(" (", alias, ")")), member,
                       value, [value](const Run& run) {
                           const Bytes* bytes = run.find(value);
                           if (bytes == nullptr)
                               return View();
                           return View(value == Value::SUITES_I ? cbor::diagnostic(*bytes)
                                                                : toHex(*bytes));
                       });
            }
        }
        return differing;
    }

    std::string agreement(ParameterSet set) {
        const std::string_view setName = set == ParameterSet::SP ? "S_P" : "S_F";
        const std::optional<std::size_t> other = nearest();
        const std::vector<std::string> differing =
            compareWith(other ? &runs_[*other] : nullptr, set);
        const std::string completes = completion();
        if (!other || runs_[*other].device != run_.peer)
            return cat(completes, ", but ", peer_, " never ran as ", nameOf(opposite(run_.role())),
                       " in that exchange.");
        const std::string theirs = cat(trace_.label(*other), "'s run", at(lastStepOf(*other)));
        if (holds_)
            return cat(completes, ", and ", theirs, " agrees on all of ", setName, ".");
        if (differing.empty())
            return cat(completes, ", but ", theirs, " serves a second run as well.");
        return cat(completes, ", but ", theirs, " does not agree on ", setName,
                   ": it lacks or differs in ", listOf(differing), ".");
    }

    std::string implicitAgreement() {
        const Value key = trace_.definition().sessionKey();
        verdict_.values.push_back(key);
        const std::string completes = completion();
        if (!judgement_.other)
            return cat(completes, ", and no other run completes with its session key.");
        const Run& other = runs_[*judgement_.other];
        const std::string theirs =
            trace_.label(*judgement_.other) + at(lastStepOf(*judgement_.other));
        if (other.role() == run_.role())
            return cat(completes, ", but ", theirs,
                       " completes with the same key in the same role.");
        const std::vector<std::string> differing = compareWith(&other, ParameterSet::SF);
        if (holds_)
            return cat(completes, ". The only other run to complete with its session key is ",
                       theirs, ", which agrees on all of S_F.");
        return cat(completes, ", but ", theirs, " completes with the same key and differs in ",
                   listOf(differing), ".");
    }

    const Judgement& judgement_;
    std::span<const Run> runs_;
    const Trace& trace_;
    const RevealSteps& reveals_;
    Verdict& verdict_;
    SessionId id_;
    const Run& run_;
    const Session& session_;
    std::string who_, peer_;
    bool holds_;
};

} // namespace

Verdict explain(Property property, std::span<const Run> runs, const Settings& settings,
                const Trace& trace, const RevealSteps& reveals) {
    const Judgement judgement = judge(property, runs, settings);
    Verdict verdict{property, judgement.outcome, "", judgement.run, {}, {}, {}};
    if (!applies(property, settings.method)) {
        verdict.text = accountOf(property, settings.method).claim;
        return verdict;
    }
    if (!judgement.run) {
        verdict.text = vacuousReason(property, trace);
        for (Step step = 0; step < trace.events.size(); ++step) {
            const Event& event = trace.events[step];
            if (event.fault && verdict.steps.empty()) {
                verdict.text += cat(" ", trace.label(event.session.value()), " stops at ",
                                    nameOf(event.fault->message), " (step ", step + 1,
                                    "): ", event.checks.back().text, ".");
                verdict.steps.push_back(step);
            }
        }
        return verdict;
    }
    Narrator narrator(judgement, runs, trace, reveals, verdict);
    verdict.text = narrator.claim(settings);
    verdict.text += narrator.excuse();
    return verdict;
}

} // namespace edhoc
