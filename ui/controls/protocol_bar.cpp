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
    const auto update = [box, &document] { box->showProtocolOf(document.settings()); };
    box->whyImpossible = [&document](const ProtocolBox::Protocol& protocol) {
        return document.whyImpossible(choiceOf(protocol));
    };
    QObject::connect(box, &ProtocolBox::chosen, box,
                     [=, &document](const ProtocolBox::Protocol& protocol) {
                         if (document.change(QObject::tr("Protocol"), choiceOf(protocol)))
                             update();
                     });
    followScenario(document, box, update);
    return box;
}

/// To go after a hint.
QString draftNote(const Parameters& parameters) {
    const std::vector<std::string> notes = draftNotesOf(parameters);
    return notes.empty() ? QString() : '\n' + qs(join(notes, " "));
}

/// In a narrow window, the boxes go without their titles.
class ProtocolBar : public QWidget {
public:
    QList<QLabel*> titles;

protected:
    void resizeEvent(QResizeEvent* /*event*/) override {
        for (QLabel* title : titles)
            title->setVisible(width() >= scaled(1100));
    }
};

} // namespace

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
    options.push_back(optionFor(&Settings::method, Method::Psk,
                                QObject::tr("%1 (draft)").arg(methodLabel(Method::Psk)),
                                QObject::tr("A pre-shared key authenticates both.") +
                                    draftNote({.profile = {}, .method = Method::Psk})));
    return options;
}

std::vector<Option> suiteOptions() {
    std::vector<Option> options;
    for (const CipherSuite& suite : knownSuites()) {
        const AeadTraits aead = traitsOf(suite.aead);
        const QString cipher = suite.aead == Aead::ChaCha20Poly1305 ? "ChaCha20"
                               : aead.name.ends_with("GCM")         ? "GCM"
                                                            : QString("CCM-%1").arg(aead.tagLength);
        const QString name = qs(cat(suiteName(suite.id), " · ", traitsOf(suite.dhCurve).name));
        options.push_back(
            optionFor(&Settings::suite, suite.id,
                      suite.usesKem() ? QObject::tr("%1 (draft)").arg(name) : name + ", " + cipher,
                      qs(describe(suite)) + draftNote({.profile = {}, .suiteId = suite.id})));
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

Toggle message4Toggle() {
    return {
        "message_4", QObject::tr("The Responder confirms the session key in a fourth message"),
        &Settings::sendsMessage4, [](Settings& settings, bool on) { settings.message4 = on; },
        [](const Settings& settings) {
            return settings.method == Method::Psk && settings.sendsMessage4()
                       ? std::optional(QObject::tr(
                             "In method 4, nothing before message_4 authenticates the Responder"))
                       : std::nullopt;
        }};
}

QWidget* message4Box(Document& document) {
    return boundCheckBox(document, "message4", message4Toggle());
}

QWidget* resumeBox(Document& document) {
    return boundCheckBox(
        document, "resume",
        toggleFor(&Settings::resume, QObject::tr("Resume"),
                  QObject::tr("After this handshake, run a second one in method 4, with the PSK "
                              "that the first exports. The window shows the second, and an attack "
                              "is on that.") +
                      draftNote({.profile = {}, .method = Method::Psk})));
}

QWidget* makeProtocolBar(Document& document, const Actions& actions) {
    auto* bar = new ProtocolBar;
    auto* layout = new QHBoxLayout(bar);
    layout->setContentsMargins(10, 4, 10, 4);
    layout->setSpacing(5);
    const auto add = [&](const QString& title, QWidget* control) {
        QLabel* label = plainLabel(title, TextStyle::Body, &Theme::muted);
        label->setBuddy(control);
        bar->titles << label;
        layout->addWidget(label);
        layout->addWidget(control);
        if (control->objectName() == "protocol")
            layout->addWidget(buttonFor(actions.editProtocol));
        layout->addSpacing(4);
    };
    for (const auto& [title, box] : protocolChoices(document))
        add(title, box);
    layout->addWidget(message4Box(document));
    layout->addWidget(resumeBox(document));

    layout->addSpacing(4);
    layout->addWidget(pushButtonFor(actions.inputs));
    layout->addWidget(buttonFor(actions.newSeed));
    layout->addStretch();
    return bar;
}

} // namespace edhoc::ui
