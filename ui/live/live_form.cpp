#include "ui/live/live_form.h"

#include "ui/controls/protocol_box.h"
#include "ui/controls/widgets.h"
#include "ui/figure/diagrams.h"
#include "ui/live/live_keys.h"
#include "ui/strings.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QStandardItemModel>

namespace edhoc::ui {

LiveForm::LiveForm(const Document& document, FileCommands& files)
    : form_(new QFormLayout(this)), server_(new QLineEdit),
      listen_(new QLineEdit("127.0.0.1:5683")), path_(new QLineEdit), connectionId_(new QLineEdit),
      keys_(new LiveKeys(files)), protocol_(new ProtocolBox("liveProtocol", document)),
      byValue_(new QCheckBox(tr("Send the credential by value"))),
      message4_(new QCheckBox("message_4")), resume_(new QCheckBox(tr("Then resume the session"))),
      prefixes_(new QCheckBox(tr("Put f5 or C_x before a message"))) {
    form_->setContentsMargins({});
    form_->setVerticalSpacing(4);
    const auto addText = [this](QLineEdit* edit, const char* name, const QString& title,
                                const QString& placeholder) {
        edit->setObjectName(name);
        edit->setAccessibleName(title);
        edit->setPlaceholderText(placeholder);
        edit->setMinimumHeight(scaled(24));
        connect(edit, &QLineEdit::returnPressed, this, &LiveForm::submitted);
        form_->addRow(title, edit);
    };
    addText(server_, "liveServer", tr("Server"), tr("such as coap://127.0.0.1"));
    addText(listen_, "liveListen", tr("Listen on"), "");

    form_->addRow(keys_);
    connect(keys_, &LiveKeys::testKeysWanted, this, &LiveForm::makeTestKeys);
    connect(keys_, &LiveKeys::changed, this, &LiveForm::keysChanged);
    form_->addRow(tr("Protocol"), protocol_);
    addChoices();
    addText(connectionId_, "liveConnectionId", tr("My C_x"), tr("in hex; or else chosen"));
    addText(path_, "livePath", tr("Then GET"), tr("a path, under OSCORE"));
    byValue_->setObjectName("liveByValue");
    message4_->setObjectName("liveMessage4");
    resume_->setObjectName("liveResume");
    resume_->setToolTip(tooltip(tr("A second handshake, in method 4 with the exported rPSK "
                                   "(draft-ietf-lake-edhoc-psk-10, section 6).")));
    prefixes_->setObjectName("livePrefixes");
    prefixes_->setChecked(true);
    prefixes_->setToolTip(tooltip(tr("As RFC 9528, A.2 asks. Some sample servers take none.")));
    for (QCheckBox* box : {byValue_, message4_, resume_, prefixes_})
        form_->addRow("", box);
}

void LiveForm::addChoices() {
    QList<std::pair<QString, QVariant>> methods{{tr("As the keys allow"), {}}};
    QList<std::pair<QString, QVariant>> suites = methods;
    for (const Method method : allOf<Method>())
        methods.append({methodLabel(method), static_cast<int>(method)});
    methods.append(
        {tr("%1 (draft-10)").arg(methodLabel(Method::Psk)), static_cast<int>(Method::Psk)});
    method_ = addChoice("liveMethod", tr("Method"), methods);
    suite_ = addChoice("liveSuite", tr("Suite"), suites);
    for (const CipherSuite& suite : knownSuites()) {
        const QString label =
            QString("%1 · %2").arg(qs(suiteName(suite.id)), qs(traitsOf(suite.dhCurve).name));
        suite_->addItem(suite.usesKem() ? tr("%1 (draft-02)").arg(label) : label,
                        static_cast<int>(suite.id));
        QStandardItem* item =
            qobject_cast<QStandardItemModel*>(suite_->model())->item(suite_->count() - 1);
        const std::optional<std::string> reason = whyUnavailable(suite);
        item->setEnabled(!reason);
        item->setToolTip(
            tooltip(qs(reason.value_or(join(draftNotesOf({{}, Method::SigSig, suite.id}), " ")))));
    }
    flow_ = addChoice("liveFlow", tr("Flow"),
                      {{tr("Forward: be the Initiator"), {}},
                       {tr("Combined with OSCORE"), {}},
                       {tr("Reverse: be the Responder"), {}}});
    QList<std::pair<QString, QVariant>> sizes;
    for (int size = 1024; size >= 16; size /= 2)
        sizes.append({tr("%1 bytes").arg(size), size});
    blockSize_ = addChoice("liveBlocks", tr("Blocks"), sizes);
}

QComboBox* LiveForm::addChoice(const char* name, const QString& title,
                               const QList<std::pair<QString, QVariant>>& entries) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setAccessibleName(title);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    for (const auto& [text, value] : entries)
        box->addItem(text, value);
    form_->addRow(title, box);
    return box;
}

Role LiveForm::role() const {
    const bool reverse = mode_ == LiveMode::Connect &&
                         static_cast<live::Flow>(flow_->currentIndex()) == live::Flow::Reverse;
    return mode_ == LiveMode::Serve || reverse ? Role::Responder : Role::Initiator;
}

void LiveForm::makeTestKeys() {
    const bool isChosen = mode_ != LiveMode::Probe;
    Parameters parameters;
    if (isChosen && suite_->currentData().isValid())
        parameters.suiteId = suite_->currentData().toInt();
    if (isChosen && protocol_->protocol()->hasPsk())
        parameters.method = Method::Psk;
    else if (isChosen && method_->currentData().isValid())
        parameters.method = static_cast<Method>(method_->currentData().toInt());
    else if (parameters.suite().usesKem())
        parameters.method = Method::SigSig;
    keys_->makeTestKeys(parameters, role(),
                        mode_ == LiveMode::Serve ? "connect coap://" + listen_->text().trimmed()
                                                 : QString("serve"));
}

void LiveForm::setMode(LiveMode mode) {
    mode_ = mode;
    form_->setRowVisible(server_, mode != LiveMode::Serve);
    form_->setRowVisible(listen_, mode == LiveMode::Serve);
    for (QWidget* control : std::initializer_list<QWidget*>{flow_, path_, resume_})
        form_->setRowVisible(control, mode == LiveMode::Connect);
    for (QWidget* control : std::initializer_list<QWidget*>{protocol_, method_, suite_, blockSize_,
                                                            connectionId_, message4_})
        form_->setRowVisible(control, mode != LiveMode::Probe);
    form_->setRowVisible(prefixes_, mode != LiveMode::Serve);
    setFocusProxy(mode == LiveMode::Serve ? listen_ : server_);
}

LiveJob::Order LiveForm::order() const {
    LiveJob::Order order;
    order.mode = mode_;
    order.role = role();
    order.address = (mode_ == LiveMode::Serve ? listen_ : server_)->text().trimmed().toStdString();
    order.ownFiles = keys_->ownFiles();
    order.peerFiles = keys_->peerFiles();
    if (order.address.empty())
        throw InputError(tr("Name the address first.").toStdString());
    if (order.ownFiles.empty())
        throw InputError(tr("Choose your key first, or make test keys.").toStdString());
    order.errand.link.prefixes = prefixes_->isChecked();
    order.choices.byValue = byValue_->isChecked();
    if (mode_ == LiveMode::Probe)
        return order;
    if (protocol_->protocol().get() != &Definition::of(Revision::Rfc9528))
        order.choices.definition = protocol_->protocol();
    if (method_->currentData().isValid())
        order.choices.method = static_cast<Method>(method_->currentData().toInt());
    if (suite_->currentData().isValid())
        order.choices.suites = {suite_->currentData().toInt()};
    if (const QString id = connectionId_->text().trimmed(); !id.isEmpty())
        order.choices.connectionIds[role()] =
            within("My C_x", [&] { return fromHex(id.toStdString()); });
    order.choices.message4 = message4_->isChecked();
    order.resume = resume_->isChecked();
    order.errand.flow = static_cast<live::Flow>(flow_->currentIndex());
    order.errand.link.blockSize = blockSize_->currentData().toUInt();
    if (!path_->text().isEmpty())
        order.errand.get = path_->text().toStdString();
    return order;
}

} // namespace edhoc::ui
