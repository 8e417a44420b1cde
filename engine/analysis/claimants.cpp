#include "engine/analysis/claimants.h"

#include "engine/analysis/ties.h"
#include "engine/cbor/lenient.h"
#include "engine/credentials/references.h"

namespace edhoc::analysis {
namespace {

constexpr std::size_t maxLikeliest = 4;
constexpr std::size_t nearby = 16;

std::optional<Credential> wrappedCredential(const Bytes& idCred) {
    const cbor::Item map = cbor::parseOrNothing(idCred);
    for (const CredentialKind kind : {CredentialKind::Kid, CredentialKind::Kccs})
        if (const cbor::Item* item = map.find(static_cast<std::int64_t>(kind));
            item != nullptr && item->content.size() > 32)
            return credentialOrNone(item->content);
    return std::nullopt;
}

void addEnclosed(Claimants& claimants, const Bytes& idCred) {
    const auto add = [&](Credential credential) {
        claimants.enclosed.push_back(std::make_unique<Credential>(std::move(credential)));
        claimants.all.push_back({claimants.enclosed.back().get(), Claim::Enclosed});
    };
    if (std::optional<Credential> wrapped = wrappedCredential(idCred)) {
        claimants.areWrapped = true;
        return add(std::move(*wrapped));
    }
    for (const Bytes& encoded : enclosedIn(idCred))
        try {
            if (claimants.all.size() < nearby)
                add(parseCredential(encoded));
        } catch (const InputError& error) {
            claimants.unreadable = error.what();
        }
}

/// Named as the other party's, or without a name and with that party's keys.
bool seemsOtherPartys(const Evidence& evidence, const Knowledge& known, Role role,
                      const capture::KeyRing::Listed& listed) {
    const RoleValues& other = valuesOf(opposite(role));
    if (listed.role)
        return listed.role != role;
    if (known.has(other.cred))
        return known.at(other.cred) == listed.credential.encoded;
    const PublicKey& key = listed.credential.key;
    return known.has(other.ephemeralKey) && !known.has(valuesOf(role).ephemeralKey) &&
           evidence.ring.privateKeyFor(key.curve, key.x) != nullptr;
}

std::vector<Claimant> weigh(const Evidence& evidence, const Knowledge& known, Role role,
                            const std::vector<std::size_t>& found) {
    const capture::KeyRing& ring = evidence.ring;
    std::vector<Claimant> weighed;
    weighed.reserve(found.size());
    for (const std::size_t index : found) {
        const Tie tie = tieOf(ring, ring.details()[index].entry, known);
        const bool isGuess =
            tie == Tie::Apart || seemsOtherPartys(evidence, known, role, ring.credentials()[index]);
        weighed.push_back({&ring.credentials()[index].credential,
                           isGuess                ? Claim::Guess
                           : tie == Tie::Together ? Claim::Own
                                                  : Claim::Referred,
                           index});
    }
    return weighed;
}

} // namespace

std::span<const Claimant> Claimants::likeliest() const {
    std::size_t count = 0;
    while (count < std::min(all.size(), maxLikeliest) && all[count].claim == all.front().claim)
        ++count;
    return std::span(all).first(count);
}

std::string Claimants::whyNone(const std::string& idCredName) const {
    if (!unreadable.empty())
        return ". The one in the message cannot be read: " + unreadable;
    if (all.empty())
        return "";
    if (cut)
        return cat(". More than ", maxClaimants,
                   " have that reference, which is the limit of how "
                   "many are tried; write the right one beside this session's keys");
    if (areNameless)
        return cat(". Those without a kid do not verify; if one is meant, put a line with ",
                   idCredName, " beside it");
    return ". Those with that reference do not verify, but they seem to be the other party's or "
           "another session's";
}

Claimants claimantsOf(const Evidence& evidence, const Knowledge& known, Role role) {
    const capture::KeyRing& ring = evidence.ring;
    const Bytes& idCred = known.at(valuesOf(role).idCred);
    Claimants claimants;
    addEnclosed(claimants, idCred);
    if (!claimants.all.empty())
        return claimants;

    std::vector<Claimant> found =
        weigh(evidence, known, role, ring.listedFor(idCred, evidence.position, nearby));
    const bool hasOwn = std::ranges::count(found, Claim::Own, &Claimant::claim) > 0;
    if (!hasOwn && found.size() == nearby)
        found =
            weigh(evidence, known, role, ring.listedFor(idCred, evidence.position, maxClaimants));
    const bool isFull = found.size() == maxClaimants;
    claimants.areNameless = found.empty();
    if (claimants.areNameless)
        for (const std::size_t index : ring.listedFor({}, evidence.position, nearby))
            found.push_back({&ring.credentials()[index].credential, Claim::Guess, index});
    std::ranges::stable_sort(found, std::greater(), [&](const Claimant& claimant) {
        return std::pair(claimant.claim,
                         ring.details()[*claimant.listed].form == capture::KeyRing::Form::AsGiven);
    });
    // Each guess costs a Diffie-Hellman operation.
    std::size_t guesses = 0;
    for (const Claimant& claimant : found) {
        const auto isSame = [&](const Claimant& other) {
            return *other.credential == *claimant.credential;
        };
        if (std::ranges::none_of(claimants.all, isSame) &&
            (claimant.claim != Claim::Guess || ++guesses <= (hasOwn ? 2 : nearby)))
            claimants.all.push_back(claimant);
    }
    claimants.cut =
        isFull && claimants.all.size() > nearby && claimants.all.front().claim == Claim::Referred;
    return claimants;
}

} // namespace edhoc::analysis
