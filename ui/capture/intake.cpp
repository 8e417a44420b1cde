#include "ui/capture/intake.h"

#include "engine/capture/cases/saved_case.h"
#include "ui/window/paths.h"

#include <QObject>

namespace edhoc::ui {
namespace {

/// In order of their claim to be the one that is opened.
enum class Substance { Keys, OneDirection, Log, Capture };

Substance substanceOf(const capture::Source& source) {
    if (!source.isText)
        return Substance::Capture;
    if (!source.transactions.empty() ||
        std::ranges::any_of(source.exchanges, [](const capture::Exchange& exchange) {
            return exchange.messages.size() > 1;
        }))
        return Substance::Log;
    return source.exchanges.empty() ? Substance::Keys : Substance::OneDirection;
}

/// Of two logs, the one with more messages has the greater claim.
std::pair<Substance, std::size_t> claimOf(const capture::Source& source) {
    std::size_t messages = 2 * source.transactions.size();
    for (const capture::Exchange& exchange : source.exchanges)
        messages += exchange.messages.size();
    return {substanceOf(source), source.isText ? messages : 0};
}

/// Whether a message_1 of the log is in the other source too, perhaps after a CoAP prefix.
bool tellsOf(const capture::Source& log, const capture::Source& other) {
    std::set<Bytes> openings;
    for (const capture::Exchange& exchange : log.exchanges)
        openings.insert(exchange.messages.front().bytes);
    const auto opens = [&](const Bytes& bytes) {
        return openings.contains(bytes) ||
               (!bytes.empty() && openings.contains({bytes.begin() + 1, bytes.end()}));
    };
    return std::ranges::any_of(other.exchanges,
                               [&](const capture::Exchange& exchange) {
                                   return opens(exchange.messages.front().bytes);
                               }) ||
           std::ranges::any_of(other.transactions, [&](const capture::Transaction& transaction) {
               return opens(transaction.request.payload) ||
                      (transaction.response && opens(transaction.response->payload));
           });
}

/// Null for a capture, and for a pipe, which can be read only once.
std::shared_ptr<const std::string> textOfOffer(const Offer& offer) {
    std::error_code absent;
    if (offer.pasted || !std::filesystem::is_regular_file(pathOf(offer.file), absent))
        return offer.pasted;
    return within(printable(pathOf(offer.file).string()), [&] {
        capture::Progress unwatched;
        capture::Stream stream(pathOf(offer.file), unwatched);
        return capture::isCapture(stream.peek(4))
                   ? nullptr
                   : std::make_shared<const std::string>(decodeText(capture::readWhole(stream)));
    });
}

capture::Source sourceOfOffer(const Offer& offer, capture::Progress& progress) {
    if (!offer.pasted)
        return capture::loadSource(pathOf(offer.file), progress, offer.protocol);
    capture::Source source =
        within("The pasted text", [&] { return capture::sourceFromText(*offer.pasted); });
    if (offer.protocol)
        source.definition = offer.protocol;
    return source;
}

OpenCapture opened(const Offer& offer, capture::Progress& progress) {
    return {.name = offer.name(),
            .source = std::make_shared<const capture::Source>(sourceOfOffer(offer, progress)),
            .origin = offer,
            .text = textOfOffer(offer)};
}

bool mayBeKeys(const Offer& offer) {
    try {
        const std::shared_ptr<const std::string> text = textOfOffer(offer);
        return text && !capture::isSavedCase(*text);
    } catch (const InputError&) {
        // DER and CBOR are no text.
        return true;
    }
}

bool isKeyFile(const Offer& offer) {
    try {
        capture::KeyRing keys;
        offer.addKeysTo(keys);
        return !keys.empty();
    } catch (const InputError&) {
        return false;
    }
}

/// Whether the newcomer is only more evidence for what is open.
bool servesAsKeys(const OpenCapture& newcomer, const OpenCapture& open) {
    const capture::Source& source = *newcomer.source;
    if (!open.source || !source.isText || (newcomer.text && capture::isSavedCase(*newcomer.text)))
        return false;
    const auto claim = claimOf(source);
    return claim.first == Substance::Keys ||
           (claim.first == Substance::OneDirection && claimOf(*open.source).first > claim.first) ||
           (claim <= claimOf(*open.source) && tellsOf(source, *open.source));
}

/// What was open stays as keys if it may have been waiting for the newcomer.
void replaceBy(OpenCapture& open, OpenCapture newcomer) {
    if (open.source && open.analysis) {
        const bool waited =
            open.source->isText && (substanceOf(*open.source) <= Substance::OneDirection ||
                                    tellsOf(*open.source, *newcomer.source));
        if (waited) {
            newcomer.keys = open.source->keys;
            if (open.origin && !open.origin->pasted)
                newcomer.keyFiles << open.origin->file;
        }
        if (waited || std::ranges::none_of(open.analysis->keys, &capture::Item::used)) {
            newcomer.keys.add(open.keys);
            newcomer.keyFiles += open.keyFiles;
        }
    }
    open = std::move(newcomer);
}

} // namespace

QString Offer::name() const {
    return pasted ? QObject::tr("Pasted text") : shownName(file);
}

void Offer::addKeysTo(capture::KeyRing& keys) const {
    if (!pasted)
        return keys.addFile(pathOf(file));
    capture::KeyRing more;
    more.addText(*pasted);
    for (const capture::KeyRing::Entry& entry : more.entries())
        if (more.empty() && !entry.problem.empty())
            throw InputError(cat("The text cannot be read as a key: ", entry.problem, "."));
    if (more.empty())
        throw InputError("The text has no EDHOC message, key or credential.");
    keys.add(more);
}

Offer offerOfText(const QString& text) {
    return {{}, std::make_shared<const std::string>(text.toStdString())};
}

const analysis::SessionReport* OpenCapture::session() const {
    return analysis && shown ? &analysis->sessions.at(*shown) : nullptr;
}

void OpenCapture::addKeys(const Offer& offer) {
    offer.addKeysTo(keys);
    if (!offer.pasted)
        keyFiles << offer.file;
}

void openOffer(OpenCapture& open, const Offer& offer, capture::Progress& progress) {
    replaceBy(open, opened(offer, progress));
}

void reread(OpenCapture& open, const std::shared_ptr<const Definition>& protocol,
            capture::Progress& progress) {
    std::error_code absent;
    if (open.origin && (open.origin->pasted ||
                        std::filesystem::is_regular_file(pathOf(open.origin->file), absent))) {
        open.origin->protocol = protocol;
        open.source =
            std::make_shared<const capture::Source>(sourceOfOffer(*open.origin, progress));
        open.text = textOfOffer(*open.origin);
        return;
    }
    capture::Source source = *open.source;
    source.definition = protocol;
    open.source = std::make_shared<const capture::Source>(std::move(source));
}

void takeOffers(OpenCapture& open, const std::vector<Offer>& offers, capture::Progress& progress) {
    const Offer* chosen = nullptr;
    OpenCapture best;
    std::exception_ptr unreadable;
    for (const Offer& offer : offers) {
        try {
            OpenCapture candidate = opened(offer, progress);
            if (chosen == nullptr || claimOf(*candidate.source) > claimOf(*best.source)) {
                chosen = &offer;
                best = std::move(candidate);
            }
        } catch (const InputError&) {
            if (progress.stop.stop_requested() || !mayBeKeys(offer))
                throw;
            unreadable = std::current_exception();
        }
    }

    // A key in binary reads as a text without bytes.
    if (chosen != nullptr && best.source->isText && best.source->exchanges.empty() &&
        best.source->keys.empty() && isKeyFile(*chosen))
        chosen = nullptr;

    const bool keysComeFirst = chosen == nullptr && !open.source;
    if (keysComeFirst) {
        capture::Source nothing;
        nothing.isText = true;
        nothing.contents = "These keys wait for a capture or a log.";
        open = {offers.front().name(), std::make_shared<const capture::Source>(std::move(nothing))};
    } else if (chosen != nullptr && servesAsKeys(best, open)) {
        chosen = nullptr;
    } else if (chosen != nullptr) {
        replaceBy(open, std::move(best));
    }
    try {
        for (const Offer& offer : offers)
            if (&offer != chosen)
                open.addKeys(offer);
    } catch (const InputError&) {
        // With nothing open, the file was more likely meant as a capture.
        if (keysComeFirst && offers.size() == 1 && unreadable)
            std::rethrow_exception(unreadable);
        throw;
    }
}

} // namespace edhoc::ui
