#include "ui/controls/inputs_dialog.h"

#include "engine/base/json_node.h"
#include "engine/cbor/diagnostic.h"
#include "engine/cbor/writer.h"
#include "ui/controls/binding.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QGridLayout>
#include <QLineEdit>
#include <QMenu>
#include <QPushButton>
#include <QScrollArea>

namespace edhoc::ui {
namespace {

constexpr std::string_view emptyBytes = "h''";

QString textOf(const std::optional<Bytes>& bytes) {
    return !bytes ? QString() : qs(bytes->empty() ? std::string(emptyBytes) : toHex(*bytes));
}

std::optional<Bytes> bytesFrom(const std::string& text) {
    if (trimmed(text).empty())
        return std::nullopt;
    return trimmed(text) == emptyBytes ? Bytes() : fromHex(text);
}

QPushButton* eadMenu(Document& document, MessageKind kind) {
    auto* button = new QPushButton(InputsDialog::tr("Add"));
    auto* menu = new QMenu(button);
    button->setMenu(menu);
    button->setAutoDefault(false);
    QObject::connect(menu, &QMenu::aboutToShow, menu, [=, &document] {
        menu->clear();
        const auto offer = [&](const QString& title, const Bytes& bytes) {
            const bool replace = document.settings().revision == Revision::Draft00;
            const auto edit = [=](Settings& settings) {
                settings.ead[kind] = replace ? bytes : concat({settings.ead[kind], bytes});
            };
            menu->addAction(title, menu, [=, &document] { document.change(title, edit); })
                ->setEnabled(!document.whyImpossible(edit));
        };
        if (document.settings().revision == Revision::Draft00) {
            offer(InputsDialog::tr("A byte string"), cbor::Writer().bytes(bytesOf("hello")).take());
            return;
        }
        offer(InputsDialog::tr("Padding"), encodeEad({{0, Bytes(6)}}));
        offer(InputsDialog::tr("An item that may be ignored"), encodeEad({{7, bytesOf("hello")}}));
        offer(InputsDialog::tr("A critical item"), encodeEad({{-7, bytesOf("hello")}}));
        offer(InputsDialog::tr("9000 bytes of padding"), encodeEad({{0, Bytes(9000)}}));
    });
    return button;
}

bool usesPsk(const Settings& settings) {
    return settings.method == Method::Psk;
}

/// Enables a control only where the settings have a use for it.
void enableIf(Document& document, QWidget* control, const Holds& holds, const QString& otherwise) {
    followScenario(document, control, [=, &document] {
        control->setEnabled(holds(document.settings()));
        if (!control->isEnabled())
            control->setToolTip(tooltip(otherwise));
        else if (control->toolTip() == tooltip(otherwise))
            control->setToolTip({});
    });
}

} // namespace

InputsDialog::InputsDialog(Document& document, QWidget* parent)
    : QDialog(parent), document_(document), grid_(new QGridLayout),
      problem_(plainLabel("", TextStyle::Body, &Theme::danger)) {
    setObjectName("inputsDialog");
    setWindowTitle(tr("Inputs"));
    grid_->setColumnStretch(1, 1);
    grid_->setColumnStretch(2, 1);
    addOwnInputs();
    addEad();
    addNegotiation();

    problem_->setObjectName("problem");
    problem_->setWordWrap(true);
    problem_->setMinimumHeight(32);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::close);
    auto* footer = new QHBoxLayout;
    footer->addWidget(problem_, 1);
    footer->addWidget(buttons);
    auto* layout = new QVBoxLayout(this);
    auto* form = new QWidget;
    form->setLayout(grid_);
    grid_->setContentsMargins({});
    layout->addWidget(scrolling(form));
    layout->addLayout(footer);
    const QSize margins(32, 64);
    resize(fitted((form->sizeHint() / textScale() + margins).expandedTo({640, 0}), parent));
    connect(&document, &Document::scenarioChanged, problem_, &QLabel::clear);
}

void InputsDialog::apply(const TextInput& input, const QString& text) {
    std::optional<QString> problem;
    try {
        problem = document_.change(
            input.title, [&](Settings& settings) { input.write(settings, text.toStdString()); },
            Document::Merge::WithSameEdit);
    } catch (const InputError& error) {
        problem = input.title + ": " + qs(error.what());
    }
    problem_->setText(problem ? tr("Not applied. %1").arg(*problem) : QString());
}

QLineEdit* InputsDialog::makeEdit(const TextInput& input) {
    auto* edit = new QLineEdit;
    edit->setObjectName(input.name);
    edit->setAccessibleName(input.title);
    edit->setPlaceholderText(input.placeholder);
    edit->setFont(fontOf(TextStyle::Mono));
    edit->setMaxLength(4 * maxEadSize);
    edit->setMinimumHeight(23);
    connect(edit, &QLineEdit::textEdited, this,
            [this, input](const QString& text) { apply(input, text); });
    followScenario(document_, edit, [this, edit, input] {
        // What is being typed keeps its spelling.
        if (!edit->hasFocus() || !edit->isModified()) {
            edit->setText(input.read(document_.settings()));
            edit->setCursorPosition(0);
        }
    });
    if (input.secret)
        followLens(document_, edit, [this, edit] {
            edit->setEchoMode(document_.lens().hideSecrets ? QLineEdit::Password
                                                           : QLineEdit::Normal);
        });
    return edit;
}

void InputsDialog::addHeading(const QString& text) {
    QLabel* label = heading(text);
    label->setContentsMargins(0, 6, 0, 0);
    grid_->addWidget(label, grid_->rowCount(), 0, 1, 3);
}

void InputsDialog::addRow(const QString& title, QWidget* control) {
    const int row = grid_->rowCount();
    grid_->addWidget(plainLabel(title), row, 0);
    grid_->addWidget(control, row, 1, 1, 2);
}

void InputsDialog::addOwnInputs() {
    const int top = grid_->rowCount();
    grid_->addWidget(heading(tr("Keys and identifiers")), top, 0);
    grid_->addWidget(plainLabel(tr("Phone, the Initiator"), TextStyle::Body, &Theme::muted), top,
                     1);
    grid_->addWidget(plainLabel(tr("Lock, the Responder"), TextStyle::Body, &Theme::muted), top, 2);
    const auto addPair = [this](const QString& title, std::optional<Bytes> OwnInputs::*member,
                                const QStringList& names) {
        const bool isKey = member == &OwnInputs::ephemeralKey || member == &OwnInputs::privateKey;
        const int row = grid_->rowCount();
        grid_->addWidget(plainLabel(title), row, 0);
        for (const Role role : allOf<Role>()) {
            const QString& name = names[static_cast<int>(role)];
            QLineEdit* edit = makeEdit(
                {name, name, (isKey ? tr("%1 in hex") : tr("%1 in hex; h'' if empty")).arg(name),
                 [=](const Settings& settings) { return textOf(settings.own(role).*member); },
                 [=](Settings& settings, const std::string& text) {
                     settings.own(role).*member = bytesFrom(text);
                 },
                 isKey});
            grid_->addWidget(edit, row, 1 + static_cast<int>(role));
            if (member == &OwnInputs::privateKey ||
                (member == &OwnInputs::kid && role == Role::Responder))
                enableIf(document_, edit, std::not_fn(usesPsk),
                         tr("Method 4 has only the PSK, and KID_I is its identifier"));
        }
    };
    addPair(tr("Ephemeral key"), &OwnInputs::ephemeralKey, {"X", "Y"});
    addPair(tr("Long-term key"), &OwnInputs::privateKey, {"SK_I", "SK_R"});
    QLineEdit* psk = makeEdit(
        {"PSK", "PSK", tr("PSK in hex, 16 bytes or more"),
         [](const Settings& settings) { return textOf(settings.psk); },
         [](Settings& settings, const std::string& text) { settings.psk = bytesFrom(text); },
         true});
    addRow(tr("Pre-shared key"), psk);
    enableIf(document_, psk, usesPsk, tr("Only method 4 has a PSK"));
    addPair(tr("Connection identifier"), &OwnInputs::connectionId, {"C_I", "C_R"});
    addPair(tr("Key identifier"), &OwnInputs::kid, {"KID_I", "KID_R"});
    addRow(tr("Seed for the rest"),
           makeEdit({"seed", tr("Seed"), "",
                     [](const Settings& settings) { return QString::number(settings.seed); },
                     [](Settings& settings, const std::string& text) {
                         settings.seed = parseNumber(text);
                     },
                     true}));
}

void InputsDialog::addEad() {
    addHeading(tr("External authorization data"));
    using enum MessageKind;
    for (const MessageKind kind : {Message1, Message2, Message3, Message4}) {
        const Value value = valuesOf(kind).ead;
        const QString name = qs(infoOf(value).name);
        const auto read = [kind](const Settings& settings) {
            return settings.ead.contains(kind) ? qs(toHex(settings.ead.at(kind))) : QString();
        };
        const auto write = [kind](Settings& settings, const std::string& text) {
            if ((settings.ead[kind] = fromHex(text)).empty())
                settings.ead.erase(kind);
        };
        auto* both = new QWidget;
        auto* layout = new QHBoxLayout(both);
        layout->setContentsMargins({});
        layout->addWidget(makeEdit({name, name, tr("CBOR in hex"), read, write, isSecret(value)}));
        layout->addWidget(eadMenu(document_, kind));
        addRow(tr("In %1").arg(qs(nameOf(kind))), both);
        if (kind == Message4)
            enableIf(document_, both, &Settings::sendsMessage4, tr("EAD_4 needs message_4"));
    }
    addRow("",
           boundCheckBox(document_, "knownEad",
                         toggleFor(&Settings::knownEad, tr("The receivers know the critical items"),
                                   tr("A party aborts on a critical item that it does not know"))));
}

void InputsDialog::addNegotiation() {
    addHeading(tr("Negotiation and errors"));
    const auto write = [](Settings& settings, std::string text) {
        std::ranges::replace(text, ',', ' ');
        settings.preferredSuites.clear();
        for (const QString& suite : qs(text).split(' ', Qt::SkipEmptyParts))
            settings.preferredSuites.push_back(parseSuite(suite.toStdString()));
    };
    addRow(tr("Phone prefers"), makeEdit({"preferredSuites", tr("Preferred suites"),
                                          tr("suites that Lock lacks, best first: 6, 3"),
                                          [](const Settings& settings) {
                                              return qs(describe(settings.preferredSuites));
                                          },
                                          write}));
    addRow("", boundCheckBox(
                   document_, "remembersSuite",
                   toggleFor(&Settings::remembersSuite, tr("Phone remembers which suite Lock has"),
                             tr("It skips the attempt that Lock would refuse with error 2"))));

    const auto stranger = [](std::optional<Role> role, const QString& label) {
        return optionFor(&Settings::stranger, role, label,
                         tr("A reference to an unknown credential ends in error 3"));
    };
    addRow(tr("Credentials"), boundComboBox(document_, "stranger", tr("Credentials"),
                                            {stranger({}, tr("Each has the other's")),
                                             stranger(Role::Initiator, tr("Lock lacks Phone's")),
                                             stranger(Role::Responder, tr("Phone lacks Lock's"))}));

    std::vector<Option> blunders{
        optionFor(&Settings::blunder, std::optional<Blunder>(), tr("None"))};
    for (const Role role : {Role::Responder, Role::Initiator})
        for (const Mistake& mistake : allMistakes())
            blunders.push_back(optionFor(&Settings::blunder, std::optional(Blunder{&mistake, role}),
                                         qs(cat(nameOf(deviceOf(role)), " ", mistake.deed)),
                                         qs(mistake.id)));
    QComboBox* mistakes =
        boundComboBox(document_, "mistake", tr("Faulty implementation"), blunders);
    mistakes->setMaxVisibleItems(16);
    addRow(tr("Faulty implementation"), mistakes);

    const auto corr = [](Correlation value, const QString& label) {
        return optionFor(&Settings::corr, value, label);
    };
    QComboBox* correlation =
        boundComboBox(document_, "corr", "corr",
                      {corr(Correlation::None, tr("0 · C_I and C_R are sent back")),
                       corr(Correlation::Message2, tr("1 · message_2 has no C_I")),
                       corr(Correlation::Message3, tr("2 · message_3 has no C_R")),
                       corr(Correlation::Both, tr("3 · neither is sent back"))});
    addRow(tr("Correlation"), correlation);
    enableIf(
        document_, correlation,
        [](const Settings& settings) { return settings.revision == Revision::Draft00; },
        tr("Only draft-00 and draft-05 have corr"));
}

} // namespace edhoc::ui
