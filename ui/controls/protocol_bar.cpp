#include "ui/controls/protocol_bar.h"

#include "ui/controls/binding.h"
#include "ui/controls/protocol_box.h"
#include "ui/controls/widgets.h"
#include "ui/figure/diagrams.h"
#include "ui/strings.h"

#include <QAbstractItemView>
#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QPushButton>
#include <QToolButton>

namespace edhoc::ui {
namespace {

QWidget* boundProtocolBox(Document& document) {
    auto* box = new ProtocolBox("protocol", document);
    const auto use = [](const ProtocolBox::Protocol& protocol) -> Document::Edit {
        return [protocol](Settings& settings) { settings.use(protocol); };
    };
    const auto update = [box, &document] {
        const Settings& settings = document.settings();
        box->showProtocol(settings.definition ? settings.definition
                                              : Definition::bundled(nameOf(settings.revision)));
    };
    box->whyImpossible = [use, &document](const ProtocolBox::Protocol& protocol) {
        return document.whyImpossible(use(protocol));
    };
    QObject::connect(box, &ProtocolBox::chosen, box,
                     [=, &document](const ProtocolBox::Protocol& protocol) {
                         if (document.change(QObject::tr("Protocol"), use(protocol)))
                             update();
                     });
    followScenario(document, box, update);
    return box;
}

std::vector<Option> methodOptions() {
    std::vector<Option> options;
    for (const Method method : allOf<Method>()) {
        const auto proof = [method](Role role) {
            return signs(method, role) ? QObject::tr("a signature")
                                       : QObject::tr("a static Diffie-Hellman key");
        };
        options.push_back(
            optionFor(&Settings::method, method, methodLabel(method),
                      QObject::tr("The Initiator authenticates with %1, the Responder with %2.")
                          .arg(proof(Role::Initiator), proof(Role::Responder))));
    }
    return options;
}

std::vector<Option> suiteOptions() {
    std::vector<Option> options;
    for (const CipherSuite& suite : allSuites()) {
        const AeadTraits aead = traitsOf(suite.aead);
        const QString cipher = suite.aead == Aead::ChaCha20Poly1305 ? "ChaCha20"
                               : aead.name.ends_with("GCM")         ? "GCM"
                                                            : QString("CCM-%1").arg(aead.tagLength);
        options.push_back(optionFor(
            &Settings::suite, suite.id,
            QString("%1 · %2, %3").arg(suite.id).arg(qs(traitsOf(suite.dhCurve).name), cipher),
            qs(describe(suite))));
    }
    return options;
}

std::vector<Option> credentialOptions() {
    const auto option = [](CredentialKind kind, const QString& hint) {
        return optionFor(&Settings::credential, kind, qs(nameOf(kind)), hint);
    };
    return {
        option(CredentialKind::Kid,
               QObject::tr("A raw public key, referred to by a short identifier")),
        option(CredentialKind::Kccs,
               QObject::tr("A raw public key in a CWT Claims Set, sent whole")),
        option(CredentialKind::X5t, QObject::tr("An X.509 certificate, referred to by its hash")),
        option(CredentialKind::X5chain, QObject::tr("An X.509 certificate, sent whole"))};
}

} // namespace

QList<std::pair<QString, QWidget*>> protocolChoices(Document& document) {
    const auto choice = [&](const char* name, const QString& title,
                            const std::vector<Option>& options) {
        return std::pair<QString, QWidget*>(title, boundComboBox(document, name, title, options));
    };
    return {{QObject::tr("Protocol"), boundProtocolBox(document)},
            choice("method", QObject::tr("Method"), methodOptions()),
            choice("suite", QObject::tr("Suite"), suiteOptions()),
            choice("credential", QObject::tr("Credential"), credentialOptions())};
}

QWidget* message4Box(Document& document) {
    return boundCheckBox(
        document, "message4",
        toggleFor(&Settings::message4, "message_4",
                  QObject::tr("The Responder confirms the session key in a fourth message")));
}

QWidget* makeProtocolBar(Document& document, const Actions& actions) {
    auto* bar = new QWidget;
    auto* layout = new QHBoxLayout(bar);
    layout->setContentsMargins(10, 4, 10, 4);
    layout->setSpacing(5);
    const auto add = [&](const QString& title, QWidget* control) {
        QLabel* label = plainLabel(title, TextStyle::Body, &Theme::muted);
        label->setBuddy(control);
        layout->addWidget(label);
        layout->addWidget(control);
        if (control->objectName() == "protocol")
            layout->addWidget(buttonFor(actions.editProtocol));
        layout->addSpacing(4);
    };
    for (const auto& [title, box] : protocolChoices(document))
        add(title, box);
    layout->addWidget(message4Box(document));

    layout->addSpacing(4);
    layout->addWidget(pushButtonFor(actions.inputs));
    layout->addWidget(buttonFor(actions.newSeed));
    layout->addStretch();
    return bar;
}

} // namespace edhoc::ui
