#include "ui/window/examples.h"

#include "engine/lab/play/lab.h"
#include "engine/lessons/lesson.h"

#include <QObject>

namespace edhoc::ui {

std::vector<Example> allExamples() {
    using Kind = Example::Kind;
    std::vector<Example> all;
    const auto add = [&](Kind kind, const QString& title,
                         std::optional<Property> point = {}) -> Settings& {
        all.push_back({kind, title, {}, point});
        all.back().scenario.settings.seed = 9528;
        return all.back().scenario.settings;
    };
    add(Kind::Handshake, QObject::tr("The smallest handshake"));
    Settings& certificates = add(Kind::Handshake, QObject::tr("Signatures and certificates"));
    certificates.method = Method::SigSig;
    certificates.suite = 0;
    certificates.credential = CredentialKind::X5t;
    add(Kind::Handshake, QObject::tr("Suite negotiation")).preferredSuites = {6};
    add(Kind::Handshake, QObject::tr("draft-00, the first draft")).revision = Revision::Draft00;
    add(Kind::Handshake, QObject::tr("A pre-shared key (draft)")).method = Method::Psk;
    add(Kind::Handshake, QObject::tr("Resumption (draft)")).resume = true;
    if (const CipherSuite& suite = postQuantumSuites().front(); !whyUnavailable(suite)) {
        Settings& quantum = add(Kind::Handshake, QObject::tr("Post-quantum (draft)"));
        quantum.method = Method::SigSig;
        quantum.suite = suite.id;
    }

    add(Kind::Attack, QObject::tr("The unintended peer"), Property::IntendedPeer).attack =
        Attack::SubstitutePeer;
    add(Kind::Attack, QObject::tr("Both long-term keys stolen afterwards"), Property::Pfs)
        .reveals = {{RevealedKey::SK_I, Timing::Late}, {RevealedKey::SK_R, Timing::Late}};
    Settings& leak = add(Kind::Attack, QObject::tr("Impersonation with a leaked X"),
                         Property::InjectiveAgreementI);
    leak.attack = Attack::ImpersonateResponder;
    leak.reveals = {{RevealedKey::X, Timing::Early}};
    add(Kind::Attack, QObject::tr("A dropped message_3"), Property::FullAgreementI).attack =
        Attack::DropMessage3;
    Settings& downgrade =
        add(Kind::Attack, QObject::tr("A downgrade, without the check that stops it"),
            Property::NoDowngrade);
    downgrade.attack = Attack::Downgrade;
    downgrade.suite = 3;
    downgrade.weakenings = {Weakening::SuiteOrder};
    Settings& mirror =
        add(Kind::Attack, QObject::tr("Reflection with a careless PSK"), Property::NoReflection);
    mirror.method = Method::Psk;
    mirror.attack = Attack::Reflect;
    mirror.weakenings = {Weakening::PskPerDirection, Weakening::DistinctCredentials};

    add(Kind::Capture, QObject::tr("A capture that verifies"));
    add(Kind::Capture, QObject::tr("A capture with a faulty Responder")).blunder =
        parseBlunder("c-r-as-bstr-in-context-2");
    return all;
}

capture::Source captureOf(const Example& example) {
    lessons::Stage stage;
    stage.capture = {Value::X, Value::SK_I, Value::CRED_I, Value::CRED_R};
    return lessons::captureOf(stage, runScenario(example.scenario));
}

} // namespace edhoc::ui
