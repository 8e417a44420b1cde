#include "engine/analysis/psk_claimants.h"

#include "engine/analysis/ties.h"
#include "engine/capture/keys/nearest.h"
#include "engine/capture/keys/psk_list.h"
#include "engine/cbor/diagnostic.h"

namespace edhoc::analysis {
namespace {

using capture::GivenPsk;
using capture::KeyRing;
using capture::PskCredentials;

/// Of the PSKs with the session's identifier, and of each other kind of key.
constexpr std::size_t maxReferred = 64;
constexpr std::size_t maxGuessed = 4;

class PskSearch {
public:
    PskSearch(const Evidence& evidence, const Knowledge& known)
        : evidence_(evidence), ring_(evidence.ring), known_(known),
          list_(evidence.psks ? evidence.psks : std::make_shared<capture::PskList>(ring_)),
          id_(known.at(Value::ID_CRED_I)), entry_(std::max<std::size_t>(evidence.position, 1) - 1),
          referred_(list_->withId(id_, entry_, maxReferred)) {}

    PskClaimants claimants() && {
        for (const Inheritance& inherited : evidence_.inherited)
            if (inherited.psk.idCred == id_)
                add(inherited.psk, inherited.isRecent ? Claim::Referred : Claim::Guess);
        for (const GivenPsk* given : givenOnes())
            addGiven(*given);
        // Whatever else may be a key: what a log shows as exported, and bytes without a name.
        const Value exported = Definition::psk()->find("rPSK").value();
        for (const KeyRing::Clue* clue : ring_.cluesFor(exported, evidence_.position, maxGuessed))
            addLoose(clue->bytes, clue->entry);
        for (const KeyRing::Clue* clue :
             nearestOf(ring_.secrets(), &KeyRing::Clue::entry, entry_, 2 * maxGuessed))
            if (!ring_.entries()[clue->entry].name)
                addLoose(clue->bytes, clue->entry);
        if (known_.has(Value::PRK_4e3m))
            addLoose({}, entry_);
        std::ranges::stable_sort(result_.all, std::greater(), &PskClaimant::claim);
        sayWhatIsMissing();
        return std::move(result_);
    }

    [[nodiscard]] std::optional<std::size_t> rival() const {
        std::optional<std::size_t> found;
        for (const GivenPsk* given : givenOnes()) {
            if (given->isEnclosed || claimOfKey(*given) == Claim::Guess)
                continue;
            // An identifier may stand for several keys.
            if (given->key == known_.at(Value::PSK))
                return std::nullopt;
            found = found.value_or(given->entry);
        }
        return found;
    }

private:
    [[nodiscard]] std::vector<const GivenPsk*> givenOnes() const {
        std::vector<const GivenPsk*> all = referred_;
        for (const GivenPsk* given : list_->near(entry_, maxGuessed))
            if (!contains(all, given))
                all.push_back(given);
        return all;
    }

    [[nodiscard]] Claim claimOfKey(const GivenPsk& given) const {
        const Tie tie = tieOf(ring_, given.entry, known_);
        if (tie == Tie::Together && (given.idCred == id_ || given.idCred.empty()))
            return Claim::Own;
        return tie == Tie::Open && given.idCred == id_ ? Claim::Referred : Claim::Guess;
    }

    /// The one that is surely meant, if there is one.
    [[nodiscard]] std::optional<std::size_t> surelyMeant(const PskCredentials& given) const {
        const auto tie = [&](std::size_t index) {
            return tieOf(ring_, ring_.details()[index].entry, known_);
        };
        if (given.isSure && tie(given.candidates.front()) != Tie::Apart)
            return given.candidates.front();
        for (const std::size_t index : given.candidates)
            if (ring_.credentials()[index].role && tie(index) == Tie::Together)
                return index;
        return std::nullopt;
    }

    [[nodiscard]] Psk pskOf(const Bytes& key, std::size_t initiators,
                            std::size_t responders) const {
        return {"", key, id_, ring_.credentials()[initiators].credential.encoded,
                ring_.credentials()[responders].credential.encoded};
    }

    void addGiven(const GivenPsk& given) {
        const std::optional<std::size_t> initiators = surelyMeant(given.credI);
        const std::optional<std::size_t> responders = surelyMeant(given.credR);
        // A key without an identifier may be an earlier session's, if this one may resume that.
        const bool mayBeOlder = given.idCred.empty() && !evidence_.inherited.empty();
        if (initiators && responders && !mayBeOlder)
            add(pskOf(given.key, *initiators, *responders), claimOfKey(given));
        addGuesses(given.key, given.credI, given.credR);
    }

    void addLoose(const Bytes& key, std::size_t entry) {
        addGuesses(key, list_->credentialsFor(Role::Initiator, id_, entry),
                   list_->credentialsFor(Role::Responder, id_, entry));
    }

    void addGuesses(const Bytes& key, const PskCredentials& credI, const PskCredentials& credR) {
        for (const std::size_t initiators : credI.candidates)
            for (const std::size_t responders : credR.candidates)
                if (initiators != responders)
                    add(pskOf(key, initiators, responders), Claim::Guess);
    }

    void add(Psk psk, Claim claim) {
        // A given PRK_4e3m would verify the tag beside any key.
        if (known_.has(Value::PRK_4e3m)) {
            psk.key.clear();
            claim = Claim::Guess;
        }
        const auto [entry, isNew] =
            places_.try_emplace({psk.key, psk.credI, psk.credR}, result_.all.size());
        if (isNew)
            result_.all.push_back({std::move(psk), claim});
        result_.all[entry->second].claim = std::max(result_.all[entry->second].claim, claim);
    }

    void sayWhatIsMissing() {
        const bool hasKey = !referred_.empty() || known_.has(Value::PRK_4e3m);
        std::vector<Value>& wanted = result_.wanted;
        if (!hasKey)
            wanted.push_back(Value::PSK);
        for (const Role role : allOf<Role>())
            if (const PskCredentials given = list_->credentialsFor(role, id_, entry_);
                given.candidates.empty() || (hasKey && !surelyMeant(given)))
                wanted.push_back(valuesOf(role).cred);
        if (wanted.empty())
            wanted.push_back(Value::PSK);
        std::vector<std::string> names(wanted.size());
        std::ranges::transform(wanted, names.begin(), [](Value one) {
            return cat(one == Value::PSK ? "the " : "", infoOf(one).name);
        });
        result_.obstacle = cat(
            "it takes ", listOf(names), " for ", cbor::diagnostic(id_).substr(0, 60),
            hasKey ? "" : ", or the keys of a session that this one resumes",
            result_.all.empty() ? ""
            : referred_.size() == maxReferred
                ? cat(". More than ", maxReferred,
                      " have that identifier, which is the limit of how many are tried; write the "
                      "right one beside this session's keys")
                : ". What was given does not verify, but may be another session's; if it is meant, "
                  "write PSK, ID_CRED_PSK, CRED_I and CRED_R beside this session's X or Y");
        // Past the limit, the right one may be among those that were left out.
        for (PskClaimant& claimant : result_.all)
            if (referred_.size() == maxReferred && claimant.claim == Claim::Referred)
                claimant.claim = Claim::Guess;
    }

    const Evidence& evidence_;
    const KeyRing& ring_;
    const Knowledge& known_;
    std::shared_ptr<const capture::PskList> list_;
    const Bytes& id_;
    /// Where in the ring the session's own keys are.
    std::size_t entry_;
    std::vector<const GivenPsk*> referred_;
    PskClaimants result_;
    std::map<std::array<Bytes, 3>, std::size_t> places_;
};

} // namespace

std::span<const PskClaimant> PskClaimants::likeliest() const {
    return std::span(all).first(std::min(all.size(), maxGuessed));
}

PskClaimants pskClaimantsOf(const Evidence& evidence, const Knowledge& known) {
    return PskSearch(evidence, known).claimants();
}

std::optional<std::size_t> rivalOfPsk(const Evidence& evidence, const Knowledge& known) {
    return PskSearch(evidence, known).rival();
}

} // namespace edhoc::analysis
