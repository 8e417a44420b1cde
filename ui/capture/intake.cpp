#include "ui/capture/intake.h"

#include <QFile>
#include <QFileInfo>
#include <QObject>

namespace edhoc::ui {
namespace {

/// In order of their claim to be the one that is opened.
enum class Substance { Keys, Log, Capture };

Substance substanceOf(const capture::Source& source) {
    return !source.isText             ? Substance::Capture
           : source.exchanges.empty() ? Substance::Keys
                                      : Substance::Log;
}

bool startsAsCapture(const QString& path) {
    // A pipe can be read only once.
    QFile file(path);
    return QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) &&
           capture::isCapture(bytesOf(file.read(4).toStdString()));
}

} // namespace

void OpenCapture::replace(const QString& newName, capture::Source newSource) {
    capture::KeyRing waiting;
    if (source && substanceOf(*source) == Substance::Keys) {
        waiting = source->keys;
        waiting.add(keys);
    }
    *this = {newName, std::make_shared<const capture::Source>(std::move(newSource)), waiting};
}

Offer offerOfFile(const QString& path) {
    const std::string file = path.toStdString();
    return {QFileInfo(path).fileName(),
            [file](capture::Progress& progress) { return capture::loadSource(file, progress); },
            [file](capture::KeyRing& keys) { keys.addFile(file); }, startsAsCapture(path)};
}

Offer offerOfText(const QString& text) {
    const std::string pasted = text.toStdString();
    const auto load = [pasted](capture::Progress&) {
        return within("The pasted text", [&] { return capture::sourceFromText(pasted); });
    };
    const auto addKeys = [pasted](capture::KeyRing& keys) {
        capture::KeyRing more;
        more.addText(pasted);
        if (more.empty())
            throw InputError("The pasted text has no EDHOC message, key or credential.");
        keys.add(more);
    };
    return {QObject::tr("Pasted text"), load, addKeys};
}

void takeOffers(OpenCapture& open, const std::vector<Offer>& offers, capture::Progress& progress) {
    const Offer* chosen = nullptr;
    capture::Source best;
    std::exception_ptr unreadable;
    for (const Offer& offer : offers) {
        try {
            capture::Source source = offer.load(progress);
            if (chosen != nullptr ? substanceOf(source) > substanceOf(best)
                                  : !open.source || substanceOf(source) > Substance::Keys) {
                chosen = &offer;
                best = std::move(source);
            }
        } catch (const InputError&) {
            if (offer.isCapture || progress.stop.stop_requested())
                throw;
            unreadable = std::current_exception();
        }
    }

    const bool keysComeFirst = chosen == nullptr && !open.source;
    if (keysComeFirst) {
        best.isText = true;
        best.contents = "These keys wait for a capture or a log.";
    }
    if (chosen != nullptr || keysComeFirst)
        open.replace((keysComeFirst ? &offers.front() : chosen)->name, std::move(best));
    try {
        for (const Offer& offer : offers)
            if (&offer != chosen)
                offer.addKeys(open.keys);
    } catch (const InputError&) {
        // With nothing open, the file was more likely meant as a capture.
        if (keysComeFirst && offers.size() == 1)
            std::rethrow_exception(unreadable);
        throw;
    }
}

} // namespace edhoc::ui
