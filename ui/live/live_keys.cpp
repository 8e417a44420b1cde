#include "ui/live/live_keys.h"

#include "engine/live/keygen.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"
#include "ui/window/paths.h"

#include <QFileInfo>
#include <QPushButton>

namespace edhoc::ui {
namespace {

using KeyFiles = std::map<std::filesystem::path, live::KeyFile>;

KeyFiles pskFiles(const QString& stem) {
    KeyFiles made;
    for (const live::KeyFile& file : live::generatePskFiles("test"))
        made.emplace(pathOf(stem + qs(file.suffix)), file);
    return made;
}

KeyFiles identityFiles(const Parameters& parameters, Role role, const QString& mine,
                       const QString& theirs) {
    if (const auto reason = whyNoStaticDh(parameters.suite(), parameters.method))
        throw InputError(*reason);
    // Two kids that differ, each of one byte on the wire.
    const std::map<QString, live::KeyRequest> requests{
        {mine,
         {.subject = "explorer",
          .curve = parameters.authenticationCurve(role),
          .kid = Bytes{0x0a}}},
        {theirs,
         {.subject = "peer",
          .curve = parameters.authenticationCurve(opposite(role)),
          .kid = Bytes{0x0b}}}};
    KeyFiles made;
    for (const auto& [stem, request] : requests)
        for (const live::KeyFile& file : live::generateKeyFiles(request))
            if (stem == theirs || file.suffix == ".keys" || file.suffix == ".cred")
                made.emplace(pathOf(stem + qs(file.suffix)), file);
    return made;
}

void writeNew(const KeyFiles& made) {
    for (const auto& [path, file] : made) {
        if (std::error_code absent; std::filesystem::exists(path, absent))
            throw InputError(printable(path.string()) +
                             ": it exists, and keys are never overwritten");
        requireWritable(path);
    }
    for (const auto& [path, file] : made)
        writeFile(path, file.content, file.access);
}

} // namespace

std::vector<std::filesystem::path> LiveKeys::Place::paths() const {
    std::vector<std::filesystem::path> all;
    std::ranges::transform(files, std::back_inserter(all), pathOf);
    return all;
}

LiveKeys::LiveKeys(FileCommands& files)
    : files_(files), advice_(plainLabel("", TextStyle::Small, &Theme::muted)) {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 4, 0, 6);
    layout->setSpacing(4);
    addPlace(*layout, own_, "liveOwnKey",
             tr("Files with your private key and your credential, or with a PSK"));
    addPlace(*layout, peer_, "livePeerCredential",
             tr("The CCS or certificate of each peer that you accept; none for a PSK"));
    auto* make = new QPushButton(tr("Make test keys for both sides…"));
    make->setObjectName("liveMakeKeys");
    connect(make, &QPushButton::clicked, this, &LiveKeys::testKeysWanted);
    layout->addWidget(make);
    advice_->setObjectName("liveAdvice");
    advice_->setWordWrap(true);
    advice_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    advice_->setFocusPolicy(Qt::NoFocus);
    layout->addWidget(advice_);
    advice_->hide();
}

void LiveKeys::addPlace(QBoxLayout& layout, Place& place, const char* name, const QString& hint) {
    place.button = new QPushButton;
    place.button->setObjectName(name);
    place.button->setAccessibleName(place.title);
    place.button->setToolTip(tooltip(hint));
    place.button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(place.button, &QPushButton::clicked, this, [this, &place, hint] {
        if (const QStringList chosen = files_.choose({}, hint); !chosen.isEmpty()) {
            setFiles(place, chosen);
            advice_->hide();
        }
    });
    auto* row = new QHBoxLayout;
    row->addWidget(plainLabel(place.title, TextStyle::Strong), 1);
    row->addWidget(place.button, 1);
    layout.addLayout(row);
    setFiles(place, {});
}

void LiveKeys::setFiles(Place& place, const QStringList& files) {
    place.files = files;
    files_.guard(place.title.toLower(), files);
    emit changed();
    const QString name = files.isEmpty()     ? tr("Choose…")
                         : files.size() == 1 ? shownName(files.front())
                                             : tr("%1 files").arg(files.size());
    place.button->setText(
        fontMetrics().elidedText(name, Qt::ElideMiddle, scaled(120)).replace('&', "&&"));
}

void LiveKeys::makeTestKeys(const Parameters& parameters, Role role, const QString& peerCommand) {
    const QFileInfo chosen(files_.chooseOutput("test.keys", tr("Key files (*.keys)")));
    if (chosen.filePath().isEmpty())
        return;
    const QString mine = chosen.path() + '/' + chosen.completeBaseName();
    const QString theirs = mine + "-peer";
    files_.reportingErrors([&] {
        const bool isShared = parameters.method == Method::Psk;
        writeNew(isShared ? pskFiles(mine) : identityFiles(parameters, role, mine, theirs));
        setFiles(own_, {mine + ".keys"});
        setFiles(peer_, isShared ? QStringList() : QStringList{theirs + ".cred"});
        const QStringList needed =
            isShared ? QStringList{shownName(mine) + ".keys"}
                     : QStringList{shownName(theirs) + ".keys", shownName(mine) + ".cred"};
        advice_->setText(tr("The peer needs %1. To play it, run in %2:\nedhoc-cli %3 --keys %4")
                             .arg(needed.join(tr(" and ")),
                                  qs(printable(pathOf(chosen.path()).string())), peerCommand,
                                  needed.join(" --keys ")));
        advice_->show();
    });
}

} // namespace edhoc::ui
