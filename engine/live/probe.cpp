#include "engine/live/probe.h"

#include "engine/crypto/random.h"
#include "engine/live/probe_cases.h"
#include "engine/live/probe_line.h"
#include "engine/protocol/initiator.h"

namespace edhoc::live {
namespace {

using enum MessageKind;
using enum ProbeResult;

using Answer = ProbeAnswer;

constexpr std::string_view halfOpenSilence =
    "The Responder fell silent while a session was half open. It may hold only one, and have taken "
    "this message_1 for that session's message_3; connect tries one handshake at a time.";

class Prober {
public:
    Prober(const Target& target, const Setup& setup, const Link& link,
           const std::function<void(const ProbeRow&)>& onRow)
        : line_(target, link), setup_(setup), link_(link), onRow_(onRow),
          base_(setup.configure(Role::Initiator)) {}

    ProbeReport run() && {
        if (findWorkingHandshake()) {
            survey();
            for (const ProbeCase& next : probeCases(working_, report_.suites))
                add({next.id,
                     cat(next.expectation == Expectation::MustAccept ? "Accepts: " : "Rejects: ",
                         next.title),
                     next.section},
                    [&](ProbeRow& row) { test(next, row); });
            add({"message-3-from-another-session", "Rejects: A message_3 from another session",
                 "5.4.3"},
                [&](ProbeRow& row) { testForeignMessage3(row); });
            // The row that met this silence was not to blame for it, so this one reports it.
            gone_ = gone_ && !line_.fellSilentWhileHalfOpen();
            add({"still-serving", "It still answers a plain message_1", "5.2.3"},
                [&](ProbeRow& row) { checkStillServing(row); });
            add({"error-messages", "Refusals carry an EDHOC error message", "6"},
                [&](ProbeRow& row) { judgeErrors(row); });
        }
        report_.requests = line_.requests();
        return std::move(report_);
    }

private:
    void add(ProbeRow row, const std::function<void(ProbeRow&)>& fill) {
        if (link_.stop.stop_requested())
            return;
        if (gone_)
            row.text = "Not tried: the Responder no longer answers.";
        else
            fill(row);
        if (link_.stop.stop_requested())
            return;
        report_.rows.push_back(std::move(row));
        if (onRow_)
            onRow_(report_.rows.back());
    }

    Answer noted(Answer answer) {
        if (answer.accepted())
            lastAccepted_ = report_.rows.size();
        return answer;
    }

    /// message_1 and its answer. Unless message_1 is forged, the Initiator reads message_2.
    Answer open(Initiator& initiator, Recording& recording, std::optional<SuiteId> suite = {},
                const decltype(ProbeCase::forge)& forge = {}) {
        const Bytes first = initiator.start(suite).reply.value().bytes;
        Answer answer =
            noted(line_.sendMessage1(recording, forge ? forge(*initiator.knowledge()) : first));
        if (answer.accepted() && answer.payload.empty())
            answer = {Answer::Kind::Refused, "It answers with success, but without message_2."};
        if (answer.accepted() && !forge)
            initiator.receive(answer.payload);
        recording.addParty(initiator);
        return answer;
    }

    static Initiator initiatorFor(PartyConfig config) {
        return Initiator(std::make_shared<const PartyConfig>(std::move(config)));
    }

    static bool hasMessage3(const Initiator& initiator) {
        return initiator.knowledge()->has(Value::message_3);
    }

    Answer close(const Initiator& initiator, Recording& recording, ByteView message3) {
        return noted(
            line_.sendMessage3(recording, initiator.knowledge()->at(Value::C_R), message3));
    }

    /// Tries the methods and suites that the keys allow, following the Responder's advice.
    bool findWorkingHandshake() {
        bool answered = false;
        add({"handshake", "A plain handshake completes", "5"}, [&](ProbeRow& row) {
            row.result = Fail;
            std::vector<std::pair<Method, SuiteId>> queue;
            for (const Method method :
                 {base_.methods.front(), Method::SigSig, Method::SigStat, Method::StatSig})
                if (const PartyConfig config = setup_.configure(Role::Initiator, method);
                    !contains(queue, std::pair(config.methods.front(), config.suites.front())))
                    queue.emplace_back(config.methods.front(), config.suites.front());
            for (std::size_t i = 0; i < queue.size() && !answered; ++i) {
                const auto [method, suite] = queue[i];
                base_ = setup_.configure(Role::Initiator, method);
                const std::vector<SuiteId> possible = std::exchange(base_.suites, {suite});
                Initiator initiator = initiatorFor(base_);
                Recording recording;
                Answer answer = open(initiator, recording);
                answered = answer.accepted();
                if (answered && hasMessage3(initiator))
                    completes_ = (answer = close(initiator, recording,
                                                 initiator.knowledge()->at(Value::message_3)))
                                     .accepted();
                if (answered || i == 0) {
                    row.text = cat("Method ", static_cast<int>(method), ", suite ", suite, ". ",
                                   recording.trouble ? recording.trouble->text : answer.text);
                    row.recording = recording;
                }
                if (answer.kind == Answer::Kind::Silent)
                    return;
                for (const SuiteId advised :
                     answer.error ? answer.error->suites : std::vector<SuiteId>())
                    if (contains(possible, advised) && !contains(queue, std::pair(method, advised)))
                        queue.emplace(queue.begin() + static_cast<std::ptrdiff_t>(i) + 1, method,
                                      advised);
            }
            row.result = completes_ ? Pass : Fail;
        });
        working_ = {{}, base_.methods.front(), base_.suites.front()};
        return answered;
    }

    /// Offers a method and suite with a throw-away identity, and goes no further than message_2.
    Answer offer(Method method, SuiteId suite, ProbeRow& row) {
        PartyConfig config = base_;
        config.methods = {method};
        config.suites = {suite};
        const Curve curve = Parameters{{}, method, suite}.authenticationCurve(Role::Initiator);
        const Bytes key = freshPrivateKey(curve);
        const Credential credential = makeCcs("probe", {0}, config.keys->publicKey(curve, key));
        config.identities = {{credential, makeIdCred(CredentialKind::Kid, credential), key}};
        Initiator initiator = initiatorFor(config);
        Answer answer = open(initiator, row.recording);
        const std::optional<Fault>& fault = initiator.fault();
        // It may have further credentials, which the probe was not given.
        const bool readable = !fault || fault->id == FaultId::UnknownCredential;
        if (answer.accepted() && readable)
            row.recording.trouble.reset();
        row.result = !answer.accepted() ? NotApplicable : readable ? Pass : Fail;
        row.text =
            !answer.accepted() ? "Not taken. " + answer.text
            : !readable ? cat("It answers with a message_2 that does not fit what was offered: ",
                              fault->describe(), ".")
            : fault     ? "Taken; message_2 is well-formed, from a credential that was not given."
            : method == Method::Psk
                ? "Taken; message_2 is well-formed. In method 4 it has no proof."
                : "Taken; message_2 verifies.";
        noteSilence(answer, row);
        return answer;
    }

    void survey() {
        // What drafts add is offered only to a Responder that has shown to speak it.
        std::vector<Method> methods = allOf<Method>();
        if (working_.method == Method::Psk)
            methods.push_back(Method::Psk);
        std::vector<CipherSuite> suites = knownSuites();
        if (!working_.suite().usesKem())
            std::erase_if(suites, std::mem_fn(&CipherSuite::usesKem));
        for (const Method method : methods)
            add({cat("method-", static_cast<int>(method)),
                 cat("Method ", static_cast<int>(method), " (", nameOf(method), ")"), "3.2"},
                [&](ProbeRow& row) {
                    if (const auto reason = whyNoStaticDh(working_.suite(), method)) {
                        row.text = cat("Not tried: ", *reason, ".");
                        return;
                    }
                    offer(method, working_.suiteId, row);
                    if (row.result == Pass)
                        report_.methods.push_back(method);
                });
        std::vector<std::string> wronglyRefused;
        std::optional<Recording> evidence;
        for (const CipherSuite& suite : suites)
            add({cat("suite-", suite.id), cat("Suite ", suiteName(suite.id)), "3.6"},
                [&](ProbeRow& row) {
                    if (const auto reason = whyUnavailable(suite)) {
                        row.text = cat("Not tried: ", *reason, ".");
                        return;
                    }
                    const Answer answer = offer(working_.method, suite.id, row);
                    if (row.result == Pass)
                        report_.suites.push_back(suite.id);
                    if (answer.kind != Answer::Kind::Refused)
                        return;
                    const bool proper =
                        answer.error && answer.error->code == ErrorCode::WrongSelectedSuite;
                    if (!proper)
                        wronglyRefused.push_back(cat(suite.id));
                    if (!evidence || (!proper && wronglyRefused.size() == 1))
                        evidence = row.recording;
                });
        // The plain handshake has shown these, even if their own rows could not be tried.
        if (gone_ && !contains(report_.methods, working_.method))
            report_.methods.push_back(working_.method);
        if (gone_ && !contains(report_.suites, working_.suiteId))
            report_.suites.push_back(working_.suiteId);
        add({"suite-negotiation", "A suite it lacks gets error code 2", "6.3"}, [&](ProbeRow& row) {
            row.result = !evidence ? NotApplicable : wronglyRefused.empty() ? Pass : Fail;
            row.text = !evidence                ? "It refused no suite."
                       : wronglyRefused.empty() ? "Each refusal names the suites that it has."
                                                : cat("It names no SUITES_R when it refuses ",
                                                      listOf(wronglyRefused, "or"),
                                                      ", so an Initiator cannot negotiate.");
            row.recording = evidence.value_or(Recording());
        });
    }

    /// Silence is a way to refuse, unless the Responder has stopped altogether.
    void noteSilence(const Answer& answer, ProbeRow& row) {
        if (answer.kind != Answer::Kind::Silent)
            return;
        Initiator initiator = initiatorFor(base_);
        Recording unused;
        gone_ = open(initiator, unused).kind == Answer::Kind::Silent;
        if (gone_ && line_.fellSilentWhileHalfOpen()) {
            row.result = NotApplicable;
            row.text = halfOpenSilence;
        } else if (gone_) {
            row.result = Fail;
            row.text = "It stopped answering, also to a plain message_1.";
        }
    }

    void judge(Expectation expectation, const Answer& answer, ProbeRow& row) {
        row.text = answer.text;
        if (answer.kind == Answer::Kind::Busy)
            return;
        if (answer.accepted() == (expectation == Expectation::MustAccept))
            row.result = Pass;
        else if (expectation == Expectation::MayReject)
            row.text = "It accepts the message. RFC 9528 forbids sending it, but does not require "
                       "a receiver to notice.";
        else
            row.result = Fail;
        if (row.result == Fail && answer.accepted())
            row.text = "It accepts the message, which it must reject.";
        noteSilence(answer, row);
    }

    /// Whether there is a session whose message_3 the Responder would accept.
    bool reachMessage3(Initiator& initiator, ProbeRow& row) {
        row.text = "Not tried: it takes a plain handshake that completes.";
        if (!completes_)
            return false;
        const Answer answer = open(initiator, row.recording);
        row.text = "Not tried: a plain message_1 got no usable message_2 this time. " + answer.text;
        noteSilence(answer, row);
        return hasMessage3(initiator);
    }

    void test(const ProbeCase& test, ProbeRow& row) {
        PartyConfig config = base_;
        if (const auto reason = test.prepare ? test.prepare(config) : std::nullopt) {
            row.text = *reason;
            return;
        }
        Initiator initiator = initiatorFor(std::move(config));
        if (test.message == Message3) {
            if (reachMessage3(initiator, row))
                judge(test.expectation,
                      close(initiator, row.recording,
                            test.forge ? test.forge(*initiator.knowledge())
                                       : initiator.knowledge()->at(Value::message_3)),
                      row);
            return;
        }
        judge(test.expectation, open(initiator, row.recording, std::nullopt, test.forge), row);
        if (completes_ && row.result == Pass && test.expectation == Expectation::MustAccept &&
            initiator.fault()) {
            row.result = Fail;
            row.text = cat("It answers, but ", initiator.fault()->describe(), ".");
        }
    }

    void testForeignMessage3(ProbeRow& row) {
        Initiator other = initiatorFor(base_);
        Initiator initiator = initiatorFor(base_);
        if (reachMessage3(other, row) && reachMessage3(initiator, row))
            judge(Expectation::MustReject,
                  close(initiator, row.recording, other.knowledge()->at(Value::message_3)), row);
    }

    /// A Responder that has run out of sessions refuses everything, which proves nothing.
    void checkStillServing(ProbeRow& row) {
        if (line_.fellSilentWhileHalfOpen()) {
            row.result = Fail;
            row.text = halfOpenSilence;
            return;
        }
        Initiator initiator = initiatorFor(base_);
        const Answer answer = open(initiator, row.recording);
        row.result = answer.accepted()                   ? Pass
                     : answer.kind == Answer::Kind::Busy ? NotApplicable
                                                         : Fail;
        row.text = answer.text;
        if (answer.accepted())
            return;
        row.text += cat(" So the refusals after \"", report_.rows.at(lastAccepted_).title,
                        "\" say nothing, and count as not applicable.");
        for (std::size_t i = lastAccepted_ + 1; i < report_.rows.size(); ++i) {
            report_.rows[i].result = NotApplicable;
            report_.rows[i].text = "By then, it refused a plain message_1 too.";
        }
    }

    void judgeErrors(ProbeRow& row) const {
        const std::size_t with = line_.refusalsWithError();
        const std::size_t without = line_.refusalsWithoutError();
        row.result = with + without == 0 ? NotApplicable : without == 0 ? Pass : Fail;
        row.text = cat(with, " of ", counted(with + without, "refusal"), " had one.",
                       without > 0 ? " Sections 5.2.3 and 5.4.3 require it; only denial of service "
                                     "or an unknown session excuses it."
                                   : "");
    }

    ProbeLine line_;
    const Setup& setup_;
    const Link& link_;
    const std::function<void(const ProbeRow&)>& onRow_;
    PartyConfig base_;
    Parameters working_;
    bool completes_ = false;
    bool gone_ = false;
    std::size_t lastAccepted_ = 0;
    ProbeReport report_;
};

} // namespace

std::size_t ProbeReport::count(ProbeResult result) const {
    return static_cast<std::size_t>(std::ranges::count(rows, result, &ProbeRow::result));
}

ProbeReport probe(const Target& target, const Setup& setup, const Link& link,
                  const std::function<void(const ProbeRow&)>& onRow) {
    return Prober(target, setup, link, onRow).run();
}

} // namespace edhoc::live
