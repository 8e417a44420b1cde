#include "ui/live/live_keys.h"

#include "engine/live/keygen.h"
#include "ui/controls/widgets.h"
#include "ui/strings.h"
#include "ui/window/paths.h"

#include <QFileInfo>
#include <QPushButton>

namespace edhoc::ui {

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
    addPlace(*layout, own_, "liveOwnKey", tr("Files with your private key and your credential"));
    addPlace(*layout, peer_, "livePeerCredential",
             tr("The CCS or certificate of each peer that you accept"));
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

void LiveKeys::makeTestKeys(Curve own, Curve peers, const QString& peerCommand) {
    const QFileInfo chosen(files_.chooseOutput("test.keys", tr("Key files (*.keys)")));
    if (chosen.filePath().isEmpty())
        return;
    const QString mine = chosen.path() + '/' + chosen.completeBaseName();
    const QString theirs = mine + "-peer";
    files_.reportingErrors([&] {
        // Two kids that differ, each of one byte on the wire.
        const std::map<QString, live::KeyRequest> requests{
            {mine, {.subject = "explorer", .curve = own, .kid = Bytes{0x0a}}},
            {theirs, {.subject = "peer", .curve = peers, .kid = Bytes{0x0b}}}};
        std::map<std::filesystem::path, live::KeyFile> made;
        for (const auto& [stem, request] : requests)
            for (const live::KeyFile& file : live::generateKeyFiles(request))
                if (stem == theirs || file.suffix == ".keys" || file.suffix == ".cred")
                    made.emplace(pathOf(stem + qs(file.suffix)), file);
        for (const auto& [path, file] : made) {
            if (std::error_code absent; std::filesystem::exists(path, absent))
                throw InputError(printable(path.string()) +
                                 ": it exists, and keys are never overwritten");
            requireWritable(path);
        }
        for (const auto& [path, file] : made)
            writeFile(path, file.content, file.access);
        setFiles(own_, {mine + ".keys"});
        setFiles(peer_, {theirs + ".cred"});
        advice_->setText(tr("The peer needs %1.keys and %2.cred. To play it, run in %4:\nedhoc-cli "
                            "%3 --keys %1.keys --keys %2.cred")
                             .arg(shownName(theirs), shownName(mine), peerCommand,
                                  qs(printable(pathOf(chosen.path()).string()))));
        advice_->show();
    });
}

} // namespace edhoc::ui
