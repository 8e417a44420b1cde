#include "ui/live/live_form.h"

#include "ui/controls/widgets.h"
#include "ui/figure/diagrams.h"
#include "ui/strings.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>

namespace edhoc::ui {

LiveForm::LiveForm(const std::function<QStringList()>& chooseFiles)
    : form_(new QFormLayout(this)), server_(new QLineEdit),
      listen_(new QLineEdit("127.0.0.1:5683")), path_(new QLineEdit),
      keys_(plainLabel("", TextStyle::Small, &Theme::muted)),
      byValue_(new QCheckBox(tr("Send the credential by value"))),
      message4_(new QCheckBox("message_4")) {
    form_->setContentsMargins({});
    form_->setVerticalSpacing(4);
    const auto addText = [this](QLineEdit* edit, const char* name, const QString& title,
                                const QString& placeholder) {
        edit->setObjectName(name);
        edit->setAccessibleName(title);
        edit->setPlaceholderText(placeholder);
        edit->setMinimumHeight(24);
        connect(edit, &QLineEdit::returnPressed, this, &LiveForm::submitted);
        form_->addRow(title, edit);
    };
    addText(server_, "liveServer", tr("Server"), "coap://127.0.0.1:5683");
    addText(listen_, "liveListen", tr("Listen on"), "");

    auto* buttons = new QHBoxLayout;
    const auto addButton = [&](const char* name, const QString& text,
                               const std::function<void()>& effect) {
        auto* button = new QPushButton(text);
        button->setObjectName(name);
        connect(button, &QPushButton::clicked, this, effect);
        buttons->addWidget(button);
    };
    addButton("liveAddKeys", tr("Add files…"), [=, this] {
        keyFiles_ += chooseFiles();
        keyFiles_.removeDuplicates();
        listKeys();
    });
    addButton("liveClearKeys", tr("Clear"), [this] {
        keyFiles_.clear();
        listKeys();
    });
    form_->addRow(tr("Keys"), buttons);
    keys_->setWordWrap(true);
    form_->addRow("", keys_);
    listKeys();

    QList<std::pair<QString, QVariant>> methods{{tr("As the keys allow"), {}}};
    QList<std::pair<QString, QVariant>> suites = methods;
    for (const Method method : allOf<Method>())
        methods.append({methodLabel(method), static_cast<int>(method)});
    for (const CipherSuite& suite : allSuites())
        if (!whyUnavailable(suite))
            suites.append({QString("%1 · %2").arg(suite.id).arg(qs(traitsOf(suite.dhCurve).name)),
                           static_cast<int>(suite.id)});
    method_ = addChoice("liveMethod", tr("Method"), methods);
    suite_ = addChoice("liveSuite", tr("Suite"), suites);
    flow_ = addChoice("liveFlow", tr("Flow"),
                      {{tr("Forward: be the Initiator"), {}},
                       {tr("Combined with OSCORE"), {}},
                       {tr("Reverse: be the Responder"), {}}});
    QList<std::pair<QString, QVariant>> sizes;
    for (int size = 1024; size >= 16; size /= 2)
        sizes.append({tr("%1 bytes").arg(size), size});
    blockSize_ = addChoice("liveBlocks", tr("Blocks"), sizes);
    addText(path_, "livePath", tr("Then GET"), tr("a path, under OSCORE"));
    byValue_->setObjectName("liveByValue");
    message4_->setObjectName("liveMessage4");
    form_->addRow("", byValue_);
    form_->addRow("", message4_);
}

QComboBox* LiveForm::addChoice(const char* name, const QString& title,
                               const QList<std::pair<QString, QVariant>>& entries) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setAccessibleName(title);
    for (const auto& [text, value] : entries)
        box->addItem(text, value);
    form_->addRow(title, box);
    return box;
}

void LiveForm::listKeys() {
    QStringList names;
    for (const QString& path : keyFiles_)
        names << qs(printable(QFileInfo(path).fileName().toStdString()));
    keys_->setText(
        names.isEmpty()
            ? tr("Your key and credential, and the peer's credential. edhoc-cli keygen makes them.")
            : names.join(", "));
}

void LiveForm::setMode(LiveMode mode) {
    mode_ = mode;
    form_->setRowVisible(server_, mode != LiveMode::Serve);
    form_->setRowVisible(listen_, mode == LiveMode::Serve);
    for (QWidget* control : std::initializer_list<QWidget*>{flow_, path_})
        form_->setRowVisible(control, mode == LiveMode::Connect);
    for (QWidget* control : std::initializer_list<QWidget*>{method_, suite_, blockSize_, message4_})
        form_->setRowVisible(control, mode != LiveMode::Probe);
    setFocusProxy(mode == LiveMode::Serve ? listen_ : server_);
}

LiveJob::Order LiveForm::order() const {
    LiveJob::Order order{
        mode_,
        (mode_ == LiveMode::Serve ? listen_ : server_)->text().trimmed().toStdString(),
        {},
        {},
        {}};
    for (const QString& path : keyFiles_)
        order.keyFiles.push_back(path.toStdString());
    order.choices.byValue = byValue_->isChecked();
    if (mode_ == LiveMode::Probe)
        return order;
    if (method_->currentData().isValid())
        order.choices.method = static_cast<Method>(method_->currentData().toInt());
    if (suite_->currentData().isValid())
        order.choices.suites = {suite_->currentData().toInt()};
    order.choices.message4 = message4_->isChecked();
    order.errand.flow = static_cast<live::Flow>(flow_->currentIndex());
    order.errand.link.blockSize = blockSize_->currentData().toUInt();
    if (!path_->text().isEmpty())
        order.errand.get = path_->text().toStdString();
    return order;
}

} // namespace edhoc::ui
