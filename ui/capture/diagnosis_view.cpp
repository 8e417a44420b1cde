#include "ui/capture/diagnosis_view.h"

#include "ui/capture/contrast_figure.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"

#include <QAction>
#include <QPainter>
#include <QPushButton>

namespace edhoc::ui {
namespace {

using analysis::SessionReport;

const Field* innermostAt(const std::vector<Field>& fields, std::size_t offset) {
    for (const Field& field : fields)
        if (field.span.contains(offset)) {
            const Field* inner = innermostAt(field.children, offset);
            return inner != nullptr ? inner : &field;
        }
    return nullptr;
}

QString whereabouts(const OpenCapture& open) {
    const SessionReport& session = *open.session();
    QStringList parts{open.name};
    if (open.analysis->sessions.size() > 1)
        parts << QObject::tr("session %1 of %2")
                     .arg(open.shown.value() + 1)
                     .arg(open.analysis->sessions.size());
    return (parts << qs(session.protocol()) << qs(session.standing())).join(" · ");
}

/// Why a key was of no help: the newest of those that are most like a wanted one.
QString unusedKeyNote(const analysis::Analysis& analysis, const std::vector<Value>& wanted) {
    using capture::ItemKind;
    const auto likeness = [&](const capture::Item& item) {
        const auto isNamed = [&](Value value) {
            return qs(item.name).section(' ', 0, 0) == qs(infoOf(value).name);
        };
        const bool forCredential = infoOf(wanted.front()).category == Category::Identity;
        return std::tuple(!item.used, std::ranges::any_of(wanted, isNamed),
                          item.kind ==
                              (forCredential ? ItemKind::Credential : ItemKind::PrivateKey));
    };
    const auto best =
        std::ranges::max_element(analysis.keys.rbegin(), analysis.keys.rend(), {}, likeness);
    if (best == analysis.keys.rend() || best->used)
        return {};
    const std::string where = best->where();
    return QObject::tr("%1 was read%2, but %3.")
        .arg(best->name.empty() ? QObject::tr("Something") : qs(best->name),
             where.empty() ? "" : qs(cat(" (", where, ")")), qs(best->reason));
}

Banner::Text textWithoutSession(const OpenCapture& open) {
    if (open.recordings)
        return {Tone::Neutral, QObject::tr("No EDHOC message has been exchanged."), open.name};
    const analysis::Analysis& analysis = *open.analysis;
    return {Tone::Caution, QObject::tr("No EDHOC session was found in %1.").arg(open.name),
            qs(analysis.warnings.empty() ? analysis.contents : analysis.warnings.front())};
}

} // namespace

Tone toneOf(const SessionReport& session) {
    return std::array{Tone::Good, Tone::Caution, Tone::Bad}.at(
        static_cast<std::size_t>(session.status));
}

std::optional<Selection> selectionOf(const capture::Finding& finding, const Lens& lens) {
    const std::vector<Message>& messages = lens.trace->messages;
    const auto message = std::ranges::find(messages, finding.message, &Message::kind);
    if (message == messages.end())
        return std::nullopt;
    const auto id = static_cast<MessageId>(message - messages.begin());
    const Field* field = finding.offset ? innermostAt(message->fields, *finding.offset) : nullptr;
    return field != nullptr ? selectionOf(id, *field) : Selection{.message = id};
}

capture::Place placeOf(const capture::Finding& finding, const SessionReport& session) {
    const capture::Captured* message =
        finding.message ? session.exchange.find(*finding.message) : nullptr;
    return finding.place.value_or(message != nullptr ? message->place : capture::Place());
}

std::vector<Value> wantedBy(const SessionReport& session) {
    std::vector<Value> wanted;
    for (const capture::Finding& finding : session.findings)
        for (const Value value : finding.wanted)
            if (!contains(wanted, value))
                wanted.push_back(value);
    return wanted;
}

std::optional<Exhibit> diagnosisExhibit(const OpenCapture& open, const Lens& lens) {
    const SessionReport* session = open.session();
    const capture::Finding* finding = session != nullptr ? session->mainFinding() : nullptr;
    if (finding == nullptr || !finding->contrast)
        return std::nullopt;
    return Exhibit{.name = "diagnosis",
                   .title = qs(session->summary()),
                   .subtitle = whereabouts(open),
                   .figure = [lens, contrast = *finding->contrast](std::optional<QSizeF>) {
                       Picture picture;
                       picture.add(Picture(contrastFigure(contrast, lens, 560)), {14, 14});
                       picture.size.rwidth() += 10;
                       return picture;
                   }};
}

class DiagnosisView::ContrastStrip : public QWidget {
public:
    explicit ContrastStrip(const Document& document) : document_(document) {
        setObjectName("contrast");
        setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    }

    void setContrast(const std::optional<capture::Contrast>& contrast) {
        contrast_ = contrast;
        setVisible(contrast.has_value());
        if (!contrast)
            return;
        const Picture picture = drawn();
        setFixedHeight(qCeil(picture.size.height()));
        setAccessibleName(picture.words().join(' '));
        update();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        drawn().paint(painter);
    }

private:
    [[nodiscard]] Picture drawn() const {
        const qreal scale = 1.1 * textScale();
        Picture picture;
        picture.add(Picture(contrastFigure(contrast_.value(), document_.lens(), width() / scale)),
                    {}, scale);
        return picture;
    }

    const Document& document_;
    std::optional<capture::Contrast> contrast_;
};

DiagnosisView::DiagnosisView(CaptureDocument& capture, Document& document, QAction* addKeys,
                             Sharing& sharing)
    : Banner("diagnosis", Height::AsNeeded), capture_(capture), document_(document),
      bytes_(new ContrastStrip(document)), unused_(plainLabel("", TextStyle::Strong)),
      toField_(new QPushButton), toPlace_(new QPushButton), toKeys_(new QPushButton) {
    unused_->setObjectName("unusedKey");
    unused_->setWordWrap(true);
    toField_->setObjectName("showField");
    toPlace_->setObjectName("showPlace");
    toKeys_->setObjectName("enterKey");
    for (QPushButton* button : {toKeys_, toField_, toPlace_})
        addControl(button);
    addBelow(bytes_);
    addBelow(unused_);
    bytes_->setContextMenuPolicy(Qt::ActionsContextMenu);
    bytes_->addActions(sharing.actionsFor(
        [this] {
            const auto exhibit = diagnosisExhibit(capture_.state(), document_.lens());
            return exhibit ? std::vector{*exhibit} : std::vector<Exhibit>();
        },
        bytes_));

    connect(toKeys_, &QPushButton::clicked, addKeys, &QAction::trigger);
    connect(toField_, &QPushButton::clicked, this, [this] {
        document_.setStep(document_.lastStep());
        document_.select(selectionOf(*finding(), document_.lens()).value());
    });
    connect(toPlace_, &QPushButton::clicked, this,
            [this] { emit placeChosen(placeOf(*finding(), *capture_.state().session()).number); });
    connect(&capture, &CaptureDocument::sessionChanged, this, [this] {
        chosen_.reset();
        refresh();
    });
    connect(&document, &Document::lensChanged, this, &DiagnosisView::refresh);
    refresh();
}

void DiagnosisView::showFinding(std::size_t index) {
    chosen_ = index;
    refresh();
}

const capture::Finding* DiagnosisView::finding() const {
    const SessionReport* session = capture_.state().session();
    if (session == nullptr)
        return nullptr;
    return chosen_ && *chosen_ < session->findings.size() ? &session->findings[*chosen_]
                                                          : session->mainFinding();
}

void DiagnosisView::refresh() {
    const OpenCapture& open = capture_.state();
    const bool shown = open.analysis && document_.trace().observed;
    const SessionReport* session = shown ? open.session() : nullptr;
    const capture::Finding* about = shown ? finding() : nullptr;
    if (session != nullptr)
        setText({toneOf(*session),
                 qs(about == session->mainFinding() ? session->summary() : about->headline()),
                 whereabouts(open)});
    else if (shown)
        setText(textWithoutSession(open));
    bytes_->setContrast(about != nullptr ? about->contrast : std::nullopt);

    const bool wantsKeys = session != nullptr && !wantedBy(*session).empty();
    unused_->setText(wantsKeys ? unusedKeyNote(*open.analysis, wantedBy(*session)) : QString());
    unused_->setHidden(unused_->text().isEmpty());
    toKeys_->setText(tr("Enter the missing key…"));
    toKeys_->setVisible(wantsKeys);

    const bool faulty = about != nullptr && about->wanted.empty();
    const bool hasField = faulty && selectionOf(*about, document_.lens());
    toField_->setVisible(hasField);
    toField_->setText(tr("Show in %1").arg(hasField ? qs(nameOf(about->message.value())) : ""));
    const std::uint64_t number = faulty ? placeOf(*about, *session).number : 0;
    toPlace_->setVisible(number > 0);
    toPlace_->setText(
        (shown && open.analysis->isText ? tr("Line %1…") : tr("Frame %1…")).arg(number));
}

} // namespace edhoc::ui
