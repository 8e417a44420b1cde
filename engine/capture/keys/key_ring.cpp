// Looking things up. Reading them is in key_files.cpp.

#include "engine/capture/keys/key_ring.h"

#include "engine/base/parallel.h"
#include "engine/capture/keys/key_forms.h"
#include "engine/capture/keys/nearest.h"

namespace edhoc::capture {
namespace {

constexpr std::size_t maxCandidates = 16;

} // namespace

std::string KeyRing::Entry::label() const {
    return name ? labelOf(*name, ofPsk) : "";
}

void KeyRing::open(Entry entry) {
    if (entries_.empty() || entries_.back().file != entry.file)
        fileStarts_.push_back(entries_.size());
    entries_.push_back(std::move(entry));
}

void KeyRing::addSecret(const Bytes& bytes) {
    Entry& entry = entries_.at(entries_.size() - 1);
    if (!entry.name || infoOf(*entry.name).category == Category::PrivateKey)
        entry.kind = ItemKind::PrivateKey;
    secrets_.push_back({bytes, entries_.size(), entry.line, entries_.size() - 1});
    publicKeys_.clear();
    ++usable_;
}

void KeyRing::addValue(Value value, const Bytes& bytes) {
    const Entry& entry = entries_.at(entries_.size() - 1);
    clues_[value].push_back({bytes, entries_.size(), entry.line, entries_.size() - 1});
    if (contains(
            std::array{Value::X, Value::Y, Value::G_XY, Value::G_X, Value::G_Y, Value::message_1},
            value))
        landmarks_.emplace(bytes, entries_.size());
    usable_ += isSecret(value) ? 1U : 0U;
}

void KeyRing::addCredential(Listed listed, Detail detail) {
    Entry& entry = entries_.at(entries_.size() - 1);
    entry.kind = ItemKind::Credential;
    detail.entry = entries_.size() - 1;
    const Credential& credential = listed.credential;
    const bool isCertificate = credential.format == CredentialFormat::X509;
    const Bytes usual = isCertificate    ? makeIdCred(CredentialKind::X5t, credential)
                        : credential.kid ? idCredForKid(*credential.kid)
                                         : Bytes();
    // The kid of a symmetric credential is that of a PSK, which only method 4 refers to.
    if (credential.hasPublicKey())
        for (const Bytes& reference :
             std::set{usual, detail.idCred ? asReceived(*detail.idCred) : usual,
                      isCertificate ? Bytes() : usual})
            references_[reference].push_back({entries_.size(), credentials_.size()});
    credentials_.push_back(std::move(listed));
    details_.push_back(std::move(detail));
    ++usable_;
}

void KeyRing::add(const KeyRing& other) {
    const auto moved = [this](auto item) {
        item.position += entries_.size();
        item.entry += entries_.size();
        return item;
    };
    std::ranges::transform(other.secrets_, std::back_inserter(secrets_), moved);
    for (const auto& [value, clues] : other.clues_)
        std::ranges::transform(clues, std::back_inserter(clues_[value]), moved);
    for (const auto& [idCred, places] : other.references_)
        for (const Placed& place : places)
            references_[idCred].push_back(
                {entries_.size() + place.position, credentials_.size() + place.credential});
    credentials_.insert(credentials_.end(), other.credentials_.begin(), other.credentials_.end());
    for (Detail detail : other.details_) {
        detail.entry += entries_.size();
        details_.push_back(std::move(detail));
    }
    for (const std::size_t start : other.fileStarts_)
        fileStarts_.push_back(entries_.size() + start);
    for (const auto& [bytes, position] : other.landmarks_)
        landmarks_.emplace(bytes, entries_.size() + position);
    entries_.insert(entries_.end(), other.entries_.begin(), other.entries_.end());
    usable_ += other.usable_;
    publicKeys_.clear();
}

void KeyRing::index(Curve curve) {
    if (publicKeys_.contains(curve) || !isAvailable(curve))
        return;
    std::vector<Bytes> keys(secrets_.size());
    forEachInParallel(secrets_.size(), [&](std::size_t i) {
        if (!whyInvalidPrivateKey(curve, secrets_[i].bytes))
            keys[i] = KeyOperations().publicKey(curve, secrets_[i].bytes).x;
    });
    std::map<Bytes, std::size_t>& table = publicKeys_[curve];
    for (std::size_t i = 0; i < keys.size(); ++i)
        if (!keys[i].empty())
            table.emplace(std::move(keys[i]), i);
}

const KeyRing::Clue* KeyRing::privateKeyFor(Curve curve, const Bytes& x) const {
    const auto table = publicKeys_.find(curve);
    if (table == publicKeys_.end())
        return nullptr;
    const auto found = table->second.find(x);
    return found != table->second.end() ? &secrets_[found->second] : nullptr;
}

std::vector<std::size_t> KeyRing::listedFor(const Bytes& idCred, std::size_t position,
                                            std::size_t limit) const {
    constexpr std::size_t maxScanned = 256;
    std::vector<std::size_t> found;
    if (const auto places = references_.find(idCred); places != references_.end())
        for (const Placed* place : nearestOf(places->second, &Placed::position, position, limit))
            found.push_back(place->credential);
    if (!found.empty() || idCred.empty())
        return found;
    // A rarer form of reference, such as another hash, has no index.
    for (std::size_t i = 0; i < std::min(credentials_.size(), maxScanned); ++i)
        if (const Credential& one = credentials_[i].credential;
            one.hasPublicKey() && refersTo(idCred, one))
            found.push_back(i);
    return found;
}

std::vector<Credential> KeyRing::credentialsFor(const Bytes& idCred, std::size_t position) const {
    std::vector<Credential> found;
    for (const std::size_t index : listedFor(idCred, position, maxCandidates))
        if (!contains(found, credentials_[index].credential))
            found.push_back(credentials_[index].credential);
    return found;
}

std::vector<Credential> KeyRing::namelessCredentials(std::size_t position) const {
    return credentialsFor({}, position);
}

std::vector<const KeyRing::Clue*> KeyRing::cluesFor(Value value, std::size_t position) const {
    return cluesFor(value, position, maxCandidates);
}

std::vector<const KeyRing::Clue*> KeyRing::cluesFor(Value value, std::size_t position,
                                                    std::size_t limit) const {
    const auto clues = clues_.find(value);
    return clues != clues_.end() ? nearestOf(clues->second, &Clue::position, position, limit)
                                 : std::vector<const Clue*>();
}

std::span<const KeyRing::Clue> KeyRing::cluesBeside(Value value, std::size_t entry) const {
    const auto clues = clues_.find(value);
    if (clues == clues_.end())
        return {};
    const auto next = std::ranges::upper_bound(fileStarts_, entry);
    const auto from = [&](std::size_t start) {
        return std::ranges::lower_bound(clues->second, start, {}, &Clue::entry);
    };
    return {from(*(next - 1)), from(next != fileStarts_.end() ? *next : entries_.size())};
}

bool KeyRing::isBeside(const Bytes& landmark, std::size_t entry) const {
    const auto [first, last] = landmarks_.equal_range(landmark);
    return std::any_of(first, last, [&](const auto& found) {
        return std::ranges::upper_bound(fileStarts_, found.second - 1) ==
               std::ranges::upper_bound(fileStarts_, entry);
    });
}

std::optional<std::size_t> KeyRing::positionOf(const Bytes& landmark) const {
    const auto found = landmarks_.lower_bound(landmark);
    return found != landmarks_.end() && found->first == landmark ? std::optional(found->second)
                                                                 : std::nullopt;
}

std::optional<std::size_t> KeyRing::positionOf(Value value, std::size_t ordinal) const {
    const auto clues = clues_.find(value);
    if (clues == clues_.end())
        return std::nullopt;
    return clues->second[std::min(ordinal, clues->second.size() - 1)].position;
}

} // namespace edhoc::capture
