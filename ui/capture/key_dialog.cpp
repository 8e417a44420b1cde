#include "ui/capture/key_dialog.h"

#include "ui/capture/diagnosis_view.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>

namespace edhoc::ui {
namespace {

/// A field without a name takes any line of a key file.
using KeyFields = QList<std::pair<QString, QLineEdit*>>;

QLabel* wrappedNote(const QString& text, TextStyle style, Ink ink) {
    QLabel* label = plainLabel(text, style, ink);
    label->setWordWrap(true);
    return label;
}

KeyFields addKeyFields(QFormLayout& form, const std::vector<Value>& wanted, const Lens& lens) {
    KeyFields fields;
    const auto add = [&](const QString& name, const QString& title, const QString& placeholder) {
        auto* edit = new QLineEdit;
        edit->setObjectName("key" + name);
        edit->setAccessibleName(title);
        edit->setFont(fontOf(TextStyle::Mono));
        edit->setMinimumHeight(scaled(26));
        edit->setPlaceholderText(placeholder);
        edit->setEchoMode(lens.hideSecrets ? QLineEdit::Password : QLineEdit::Normal);
        form.addRow(plainLabel(title, TextStyle::Strong), edit);
        fields.append({name, edit});
    };
    for (const Value value : wanted) {
        const bool isCredential = infoOf(value).category == Category::Identity;
        add(qs(infoOf(value).name), lens.name(value),
            isCredential ? QObject::tr("a CCS or certificate in hex, such as a2 02 6b…")
                         : QObject::tr("hex, a C array or base64"));
        QLabel* meaning = wrappedNote(qs(lens.trace->info(value).explanation).section(". ", 0, 0),
                                      TextStyle::Small, &Theme::muted);
        meaning->setAlignment(Qt::AlignTop);
        meaning->setContentsMargins(0, 0, 0, scaled(6));
        form.addRow("", meaning);
    }
    if (fields.isEmpty())
        add({}, QObject::tr("Key"), QObject::tr("a key or a credential, with or without its name"));
    return fields;
}

/// Throws an InputError that names the field which cannot be read.
QString typedKeys(const KeyFields& fields) {
    QString lines;
    for (const auto& [name, edit] : fields) {
        const QString typed = edit->text().trimmed();
        if (typed.isEmpty())
            continue;
        const QString line = name.isEmpty() || typed.startsWith(name) ? typed : name + ' ' + typed;
        capture::KeyRing trial;
        within(edit->accessibleName().toStdString(), [&] { offerOfText(line).addKeysTo(trial); });
        lines += line + '\n';
    }
    if (lines.isEmpty())
        throw InputError(QObject::tr("Type or paste a key, or choose a file.").toStdString());
    return lines;
}

} // namespace

QWidget* makeKeyDialog(CaptureDocument& capture, const Lens& lens, FileCommands& files,
                       QWidget* parent) {
    auto* dialog = new QDialog(parent);
    dialog->setObjectName("keyDialog");
    dialog->setWindowTitle(QObject::tr("Add keys"));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowModality(Qt::WindowModal);
    const analysis::SessionReport* session = capture.state().session();
    const std::vector<Value> wanted =
        session != nullptr ? wantedBy(*session) : std::vector<Value>();

    auto* form = new QFormLayout;
    form->setVerticalSpacing(3);
    const KeyFields fields = addKeyFields(*form, wanted, lens);
    QLabel* problem = wrappedNote("", TextStyle::Body, &Theme::danger);
    problem->setObjectName("keyProblem");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    const auto addButton = [&](const char* name, const QString& text,
                               QDialogButtonBox::ButtonRole role, const auto& effect) {
        QPushButton* button = buttons->addButton(text, role);
        button->setObjectName(name);
        QObject::connect(button, &QPushButton::clicked, dialog, effect);
        return button;
    };
    addButton("keyFile", QObject::tr("From a &file…"), QDialogButtonBox::ResetRole,
              [dialog, &files] {
                  if (files.chooseKeyFiles())
                      dialog->accept();
              });
    QPushButton* add =
        addButton("keyAdd", QObject::tr("&Add"), QDialogButtonBox::AcceptRole, [=, &capture] {
            try {
                capture.addKeys({offerOfText(typedKeys(fields))});
                dialog->accept();
            } catch (const InputError& error) {
                problem->setText(qs(error.what()));
            }
        });

    auto* layout = new QVBoxLayout(dialog);
    layout->setSpacing(8);
    layout->addWidget(heading(
        wanted.size() > 1 && (contains(wanted, Value::PSK) || contains(wanted, Value::CRED_I))
            ? QObject::tr("Together these take it further")
        : wanted.size() > 1 ? QObject::tr("Any one of these takes it further")
        : wanted.empty()    ? QObject::tr("Add a key or a credential")
                            : QObject::tr("This takes it further")));
    layout->addLayout(form);
    layout->addWidget(wrappedNote(
        QObject::tr(
            "A file may be PEM, DER, a COSE key, a stack's debug log, or lines like these:"),
        TextStyle::Small, &Theme::muted));
    layout->addWidget(plainLabel("X       368ec1f69aeb659ba37d5a8d45b21bdc…\n"
                                 "CRED_R  a2026b6578616d706c652e65647508a1…",
                                 TextStyle::Mono, &Theme::muted));
    layout->addWidget(problem, 1);
    layout->addWidget(buttons);
    makeDefault(add);
    const int width = fitted({620, 0}, parent).width();
    dialog->resize(width, layout->totalHeightForWidth(width) + scaled(16));
    fields.front().second->setFocus();
    return dialog;
}

} // namespace edhoc::ui
