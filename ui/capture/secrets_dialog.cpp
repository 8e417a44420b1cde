#include "ui/capture/secrets_dialog.h"

#include "engine/report/case_report.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"

#include <QButtonGroup>
#include <QDialog>
#include <QDialogButtonBox>
#include <QPushButton>
#include <QRadioButton>

namespace edhoc::ui {

QWidget* makeSecretsDialog(const QString& title, const analysis::Analysis& analysis,
                           report::Secrets preset,
                           const std::function<bool(report::Secrets)>& write, QWidget* parent) {
    using report::Secrets;
    auto* dialog = new QDialog(parent);
    dialog->setObjectName("secretsDialog");
    dialog->setWindowTitle(title);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowModality(Qt::WindowModal);
    auto* layout = new QVBoxLayout(dialog);
    layout->setSpacing(2);
    layout->addWidget(heading(QObject::tr("Which secrets go into the file?")));
    auto* choices = new QButtonGroup(dialog);
    const auto addChoice = [&](Secrets secrets, const char* name, const QString& text, Ink ink) {
        auto* choice = new QRadioButton(text);
        choice->setObjectName(name);
        choice->setFont(fontOf(TextStyle::Strong));
        choice->setChecked(secrets == preset);
        choices->addButton(choice, static_cast<int>(secrets));
        QLabel* gives =
            plainLabel(qs(report::disclosureOf(analysis, secrets)), TextStyle::Body, ink);
        gives->setWordWrap(true);
        gives->setIndent(scaled(21));
        choice->setAccessibleDescription(gives->text());
        layout->addSpacing(8);
        layout->addWidget(choice);
        layout->addWidget(gives);
    };
    addChoice(Secrets::WithoutPrivateKeys, "sessionSecrets",
              QObject::tr("The sessions' secrets, but &no private key"), &Theme::muted);
    addChoice(Secrets::Hidden, "noSecrets", QObject::tr("N&one"), &Theme::muted);
    addChoice(Secrets::Shown, "privateKeys", QObject::tr("The &private keys too"), &Theme::danger);

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QPushButton* save = buttons->addButton(QObject::tr("&Save…"), QDialogButtonBox::AcceptRole);
    save->setObjectName("secretsSave");
    layout->addSpacing(10);
    layout->addStretch();
    layout->addWidget(buttons);
    makeDefault(save);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, [=] {
        if (write(static_cast<Secrets>(choices->checkedId())))
            dialog->accept();
    });
    const int width = fitted({560, 0}, parent).width();
    dialog->resize(width, layout->totalHeightForWidth(width));
    choices->checkedButton()->setFocus();
    return dialog;
}

} // namespace edhoc::ui
