#include "engine/capture/keys/psk_list.h"

#include "engine/capture/keys/key_forms.h"
#include "engine/capture/keys/nearest.h"
#include "engine/credentials/references.h"

namespace edhoc::capture {
namespace {

/// One on either side of the key, and one more.
constexpr std::size_t maxPartners = 3;

template <typename Map>
const typename Map::mapped_type* valueAt(const Map& map, const typename Map::key_type& key) {
    const auto found = map.find(key);
    return found != map.end() ? &found->second : nullptr;
}

} // namespace

PskList::PskList(const KeyRing& ring) : ring_(ring) {
    if (const auto* clues = valueAt(ring.clues(), Value::PSK))
        for (const KeyRing::Clue& clue : *clues)
            if (!clue.bytes.empty())
                all_.push_back({clue.bytes, clue.entry});
    sortCredentials();
    std::ranges::stable_sort(all_, {}, &GivenPsk::entry);
    findIdentifiers();
    for (const Role role : allOf<Role>())
        findCredentials(role);
    for (std::size_t i = 0; i < all_.size(); ++i)
        for (Scope* scope : {&everyPsk_, &psksById_[all_[i].idCred]})
            scope->members.push_back({all_[i].entry, i});
}

void PskList::sortCredentials() {
    const std::vector<KeyRing::Listed>& listed = ring_.credentials();
    for (std::size_t index = 0; index < listed.size(); ++index) {
        const Credential& credential = listed[index].credential;
        const std::optional<Role> role = listed[index].role;
        const std::size_t entry = ring_.details()[index].entry;
        if (ring_.details()[index].form != KeyRing::Form::AsGiven)
            continue;
        const auto addTo = [&](Scope& scope) {
            scope.members.push_back({entry, index});
            scope.isNamed = role.has_value();
            scope.isUniform &= listed[scope.members[0].index].credential == credential;
        };
        addTo(credentialsByRole_[role]);
        if (role)
            addTo(credentialsByFile_[{*role, ring_.entries()[entry].file}]);
        const Bytes idCred = credential.kid ? idCredForKid(*credential.kid) : Bytes();
        if (!credential.hasPublicKey() && credential.kid) {
            addTo(symmetric_);
            addTo(credentialsByKid_[{role, idCred}]);
        }
        if (std::optional<Bytes> key = symmetricKeyIn(credential))
            all_.push_back({std::move(*key), entry, true, idCred});
    }
}

void PskList::findIdentifiers() {
    const std::vector<KeyRing::Clue> none;
    const auto* found = valueAt(ring_.clues(), Value::ID_CRED_I);
    const std::vector<KeyRing::Clue>& clues = found != nullptr ? *found : none;
    std::map<std::string, Scope> lines;
    for (std::size_t i = 0; i < clues.size(); ++i)
        if (const KeyRing::Entry& entry = ring_.entries()[clues[i].entry];
            entry.ofPsk && (i == 0 || clues[i - 1].entry != clues[i].entry))
            lines[entry.file].members.push_back({clues[i].entry, i});
    std::map<std::string, std::vector<GivenPsk*>> keys;
    for (GivenPsk& psk : all_)
        if (!psk.isEnclosed)
            keys[ring_.entries()[psk.entry].file].push_back(&psk);
    for (const auto& [file, psks] : keys) {
        // A file with nothing but the key may have its identifier in another.
        const Scope* ids =
            lines.size() == 1 && keys.size() == 1 ? &lines.begin()->second : valueAt(lines, file);
        for (std::size_t n = 0; n < psks.size(); ++n) {
            GivenPsk& psk = *psks[n];
            if (ids != nullptr)
                psk.idCred = idCredIn(clues[ids->members.size() == psks.size()
                                                ? ids->members[n].index
                                                : nearestIn(*ids, psk.entry, 1).front()]
                                          .bytes);
            else
                for (const std::size_t index : nearestIn(symmetric_, psk.entry, 1))
                    psk.idCred = idCredForKid(ring_.credentials()[index].credential.kid.value());
        }
    }
}

void PskList::findCredentials(Role role) {
    const auto partner = role == Role::Initiator ? &GivenPsk::credI : &GivenPsk::credR;
    std::map<const Scope*, std::vector<GivenPsk*>> sharing;
    for (GivenPsk& psk : all_) {
        psk.*partner = credentialsFor(role, psk.idCred, psk.entry);
        if (!psk.isEnclosed)
            sharing[scopeFor(role, psk.idCred, psk.entry)].push_back(&psk);
    }
    // Where there are as many as there are keys, they stand in the same order.
    for (const auto& [scope, psks] : sharing)
        for (std::size_t n = 0;
             scope != nullptr && scope->members.size() == psks.size() && n < psks.size(); ++n) {
            PskCredentials& chosen = psks[n]->*partner;
            std::erase(chosen.candidates, scope->members[n].index);
            chosen.candidates.insert(chosen.candidates.begin(), scope->members[n].index);
            chosen.isSure = scope->isNamed;
        }
}

const PskList::Scope* PskList::scopeFor(Role role, const Bytes& idCred, std::size_t entry) const {
    for (const Scope* scope :
         {valueAt(credentialsByKid_, {role, idCred}),
          entry < ring_.entries().size()
              ? valueAt(credentialsByFile_, {role, ring_.entries()[entry].file})
              : nullptr,
          valueAt(credentialsByKid_, {std::nullopt, idCred}), valueAt(credentialsByRole_, role),
          valueAt(credentialsByRole_, std::nullopt)})
        if (scope != nullptr)
            return scope;
    return nullptr;
}

PskCredentials PskList::credentialsFor(Role role, const Bytes& idCred, std::size_t entry) const {
    const Scope* scope = scopeFor(role, idCred, entry);
    if (scope == nullptr)
        return {};
    return {nearestIn(*scope, entry, maxPartners), scope->isNamed && scope->isUniform};
}

std::vector<std::size_t> PskList::nearestIn(const Scope& scope, std::size_t entry,
                                            std::size_t limit) {
    std::vector<std::size_t> indices;
    for (const auto* member : nearestOf(scope.members, &Scope::Member::entry, entry, limit))
        indices.push_back(member->index);
    return indices;
}

std::vector<const GivenPsk*> PskList::psksAt(const std::vector<std::size_t>& found) const {
    std::vector<const GivenPsk*> psks(found.size());
    std::ranges::transform(found, psks.begin(), [this](std::size_t i) { return &all_[i]; });
    return psks;
}

std::vector<const GivenPsk*> PskList::near(std::size_t entry, std::size_t limit) const {
    return psksAt(nearestIn(everyPsk_, entry, limit));
}

std::vector<const GivenPsk*> PskList::withId(const Bytes& idCred, std::size_t entry,
                                             std::size_t limit) const {
    const Scope* scope = valueAt(psksById_, idCred);
    return psksAt(scope != nullptr ? nearestIn(*scope, entry, limit) : std::vector<std::size_t>());
}

} // namespace edhoc::capture
