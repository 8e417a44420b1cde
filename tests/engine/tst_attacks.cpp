// The tables of docs/model.md, in both revisions and all methods.

#include "tests/support/support.h"

using namespace edhoc;
using namespace edhoc::test;
using enum Property;
using enum Outcome;

class AttackTest : public QObject {
    Q_OBJECT

    static Settings under(Attack attack, const std::vector<RevealedKey>& early = {}) {
        QFETCH_GLOBAL(Settings, protocol);
        protocol.attack = attack;
        for (const RevealedKey key : early)
            protocol.reveals[key] = Timing::Early;
        return protocol;
    }

    /// "pfs excused, intended-peer violated": all that does not hold.
    static QString failures(const Trace& trace) {
        QStringList list;
        for (const Verdict& verdict : trace.verdicts)
            if (verdict.outcome != Holds)
                list << text(cat(nameOf(verdict.property), " ", nameOf(verdict.outcome)));
        return list.join(", ");
    }

    static FaultId faultOf(const Trace& trace, Role role) {
        return trace.lastSession(role)->fault.value().id;
    }

    static void checkImpersonation(Attack attack, Role victim, Property property) {
        const bool isInitiator = victim == Role::Initiator;
        const RevealedKey peersKey = isInitiator ? RevealedKey::SK_R : RevealedKey::SK_I;
        const RevealedKey ownKey = isInitiator ? RevealedKey::SK_I : RevealedKey::SK_R;
        for (const Settings& hopeless : {under(attack), under(attack, {ownKey})}) {
            const Trace trace = run(hopeless);
            QCOMPARE(faultOf(trace, victim), FaultId::CheckFailed);
            QCOMPARE(trace.lastSession(victim)->fault->field,
                     isInitiator ? "Signature_or_MAC_2" : "Signature_or_MAC_3");
            QCOMPARE(outcomeOf(trace, property), Holds);
        }
        Settings settings = under(attack, {peersKey});
        settings.message4 = settings.revision == Revision::Rfc9528;
        QCOMPARE(stateOf(run(settings), victim), State::Completed);
        QCOMPARE(outcomeOf(run(settings), property), Excused);
        settings.reveals[peersKey] = Timing::Late;
        QCOMPARE(stateOf(run(settings), victim), State::Aborted);

        const Trace leaked = run(under(attack, {isInitiator ? RevealedKey::X : RevealedKey::Y}));
        const bool works = !signs(settings.method, opposite(victim));
        QCOMPARE(stateOf(leaked, victim), works ? State::Completed : State::Aborted);
        QCOMPARE(outcomeOf(leaked, property), works ? Violated : Holds);

        Settings unchecked = under(attack);
        unchecked.weakenings = {Weakening::PeerProof};
        QCOMPARE(outcomeOf(run(unchecked), property), Violated);
    }

private slots:
    void initTestCase_data() {
        QTest::addColumn<Settings>("protocol");
        for (const Settings& settings : allProtocols())
            QTest::newRow(labelOf(settings)) << settings;
    }

    void listenerKnowledge() {
        for (const Timing timing : allOf<Timing>())
            for (unsigned set = 0; set < 16; ++set) {
                Settings settings = under(Attack::Eavesdrop);
                for (const RevealedKey key : allOf<RevealedKey>())
                    if ((set >> static_cast<unsigned>(key) & 1U) != 0)
                        settings.reveals[key] = timing;
                const bool x = settings.reveals.contains(RevealedKey::X);
                const bool y = settings.reveals.contains(RevealedKey::Y);
                const bool i = settings.reveals.contains(RevealedKey::SK_I);
                const bool r = settings.reveals.contains(RevealedKey::SK_R);
                const bool second =
                    signs(settings.method, Role::Responder) ? x || y : x || (y && r);
                const std::array sessionKey{x || y, x || (y && r), y || (x && i),
                                            (x && y) || (x && i) || (y && r)};
                const bool key = sessionKey.at(static_cast<std::size_t>(settings.method));

                const Trace trace = run(settings);
                for (const Session& session : trace.sessions) {
                    QCOMPARE(session.state, State::Completed);
                    QCOMPARE(session.adversary.contains(Value::PRK_2e), x || y);
                    QCOMPARE(session.adversary.contains(Value::ID_CRED_R), x || y);
                    QCOMPARE(session.adversary.contains(Value::PRK_3e2m), second);
                    QCOMPARE(session.adversary.contains(Value::ID_CRED_I), second);
                    QCOMPARE(session.adversary.contains(sessionKeyOf(settings.revision)), key);
                    QCOMPARE(session.adversary.contains(Value::OSCORE_Master_Secret), key);
                }
                QStringList expected{key ? "pfs excused" : "",
                                     second ? "identity-protection-i excused" : "",
                                     x || y ? "identity-protection-r excused" : ""};
                expected.removeAll("");
                QCOMPARE(failures(trace), expected.join(", "));
            }
    }

    void substitutePeer() {
        Settings settings = under(Attack::SubstitutePeer);
        const Trace trace = run(settings);
        QCOMPARE(trace.lastSession(Role::Initiator)->peer, "Camera");
        QCOMPARE(stateOf(trace, Role::Responder), State::Idle);
        QCOMPARE(failures(trace),
                 "pfs excused, injective-agreement-i excused, full-agreement-i excused, "
                 "intended-peer violated, identity-protection-i excused");
        VERIFY_CONTAINS(text(trace.verdict(Pfs)->text),
                        "Camera's long-term key had leaked (step 1)");
        VERIFY_CONTAINS(text(trace.verdict(IntendedPeer)->text), "meant to reach Lock");

        settings.remedies = {Remedy::IntendedPeer};
        const Trace remedied = run(settings);
        QCOMPARE(faultOf(remedied, Role::Initiator), FaultId::UnintendedPeer);
        QVERIFY(!remedied.sessions[0].values.contains(Value::message_3));
        QCOMPARE(failures(remedied), "");
    }

    void impersonateResponder() {
        checkImpersonation(Attack::ImpersonateResponder, Role::Initiator, InjectiveAgreementI);
    }
    void impersonateInitiator() {
        checkImpersonation(Attack::ImpersonateInitiator, Role::Responder, InjectiveAgreementR);
    }

    void dropMessage3() {
        const auto differences = [](const Settings& settings) {
            QStringList names;
            const Trace trace = run(settings);
            for (const AgreementRow& row : trace.verdict(FullAgreementI)->agreement)
                if (row.differs())
                    names << text(row.name);
            return names.join(", ");
        };
        Settings settings = under(Attack::DropMessage3);
        QCOMPARE(stateOf(run(settings), Role::Initiator), State::Completed);
        QCOMPARE(stateOf(run(settings), Role::Responder), State::Waiting);
        QCOMPARE(failures(run(settings)), "full-agreement-i violated");
        QCOMPARE(differences(settings), signs(settings.method, Role::Initiator)
                                            ? "Initiator's identity"
                                            : "Initiator's identity, G_IY (P_I)");

        settings.weakenings = {Weakening::PI};
        QCOMPARE(failures(run(settings)), "full-agreement-i violated");
        QCOMPARE(differences(settings), "Initiator's identity");

        settings = under(Attack::DropMessage3);
        settings.remedies = {Remedy::IdentityInMessage1};
        QCOMPARE(failures(run(settings)), "identity-protection-i violated");

        settings = under(Attack::DropMessage3);
        settings.message4 = true;
        if (settings.revision == Revision::Rfc9528) {
            QCOMPARE(stateOf(run(settings), Role::Initiator), State::Waiting);
            QCOMPARE(failures(run(settings)), "");
        }
    }

    void swapIdentity() {
        for (const CredentialKind kind : allOf<CredentialKind>()) {
            Settings settings = under(Attack::SwapIdentity);
            settings.credential = kind;
            if (whyImpossible(settings))
                continue;
            const Trace trace = run(settings);
            QCOMPARE(faultOf(trace, Role::Initiator), FaultId::CheckFailed);
            VERIFY_CONTAINS(text(trace.sessions[0].fault->reason), "Camera");
            QCOMPARE(failures(trace), "");
        }
    }

    void replay() {
        const Trace trace = run(under(Attack::Replay));
        QCOMPARE(trace.sessions[0].state, State::Completed);
        QCOMPARE(stateOf(trace, Role::Initiator), State::Aborted);
        QCOMPARE(trace.sessions[2].values.at(Value::message_2).bytes, trace.messages[1].bytes);
        QCOMPARE(failures(trace), "");
    }

    void downgrade() {
        for (const SuiteId suite : {1, 3}) {
            Settings settings = under(Attack::Downgrade);
            settings.suite = suite;
            QCOMPARE(faultOf(run(settings), Role::Responder), FaultId::WrongSuiteOrder);
            QCOMPARE(failures(run(settings)), "");
            settings.weakenings = {Weakening::SuiteOrder};
            QCOMPARE(run(settings).parameters.suiteId, suite - 1);
            QCOMPARE(failures(run(settings)), "no-downgrade violated");
        }
    }

    void reflect() {
        Settings settings = under(Attack::Reflect);
        if (settings.revision == Revision::Draft00) {
            QCOMPARE(stateOf(run(settings), Role::Initiator), State::Waiting);
            QCOMPARE(stateOf(run(settings), Role::Responder), State::Idle);
            QCOMPARE(failures(run(settings)), "");
            return;
        }
        QCOMPARE(failures(run(settings)), "intended-peer violated, no-reflection violated");
        for (const Remedy remedy : {Remedy::OwnIdentity, Remedy::IntendedPeer}) {
            settings.remedies = {remedy};
            QCOMPARE(stateOf(run(settings), Role::Initiator), State::Aborted);
            QCOMPARE(failures(run(settings)), "");
        }
    }

    void askIdentity() {
        const Trace trace = run(under(Attack::AskIdentity));
        const Session& lock = trace.sessions.at(trace.focus.value());
        QCOMPARE(lock.adversary.at(Value::ID_CRED_R).bytes, lock.values.at(Value::ID_CRED_R).bytes);
        QCOMPARE(failures(trace), "identity-protection-r excused");
    }

    // In draft-00 a signing Initiator's identity is not in PRK_4x3m, so a leaked X lets the
    // adversary finish Lock's run as Camera with Phone's session key.
    void implicitAgreementCanFail() {
        const Settings settings = under(Attack::Eavesdrop);
        const bool sameKey =
            settings.revision == Revision::Draft00 && signs(settings.method, Role::Initiator);
        const std::vector<Move> moves{Start{},
                                      Deliver{0, Device::Lock},
                                      Deliver{1, SessionId{0}},
                                      Reveal{SessionId{0}},
                                      Reveal{Device::Camera},
                                      Forge{SessionId{1}, Device::Camera}};
        const Trace trace = runScenario({settings, moves});
        QCOMPARE(trace.sessions[1].peer, "Camera");
        QCOMPARE(outcomeOf(trace, ImplicitAgreementI), sameKey ? Excused : Holds);
        QCOMPARE(outcomeOf(trace, ImplicitAgreementR), sameKey ? Excused : Holds);
        QCOMPARE(text(trace.verdict(ImplicitAgreementI)->text)
                     .contains("differs in Initiator's identity"),
                 sameKey);
    }
};

QTEST_GUILESS_MAIN(AttackTest)
#include "tst_attacks.moc"
