#pragma once

#include "engine/analysis/psk_claimants.h"
#include "engine/protocol/layout_reader.h"

namespace edhoc::analysis {

/// A diagnosis reads a session a thousand times, and mostly meets the same plaintext and the same
/// credentials. For one thread at a time.
class Recollection {
public:
    const Decoded& decoded(MessageKind kind, const PlanStep& split, const Knowledge& known,
                           std::size_t offset) {
        // A plan lives as long as its definition, so its address tells the layout.
        const auto [entry, isNew] = decoded_.try_emplace({&split, offset, known.at(split.value)});
        if (isNew)
            entry->second =
                decodeLayout(kind, split, known.at(split.value), offset, known.parameters());
        return entry->second;
    }

    const Claimants& claimants(const Evidence& evidence, const Knowledge& known, Role role) {
        const auto [entry, isNew] = claimants_.try_emplace(
            {role, evidence.position, evidence.given.size(), known.at(valuesOf(role).idCred)});
        if (isNew)
            entry->second = claimantsOf(evidence, known, role);
        return entry->second;
    }

    const PskClaimants& pskClaimants(const Evidence& evidence, const Knowledge& known) {
        const auto [entry, isNew] = pskClaimants_.try_emplace(
            {evidence.position, evidence.given.size(), known.at(Value::ID_CRED_I)});
        if (isNew)
            entry->second = pskClaimantsOf(evidence, known);
        return entry->second;
    }

private:
    std::map<std::tuple<const PlanStep*, std::size_t, Bytes>, Decoded> decoded_;
    std::map<std::tuple<Role, std::size_t, std::size_t, Bytes>, Claimants> claimants_;
    std::map<std::tuple<std::size_t, std::size_t, Bytes>, PskClaimants> pskClaimants_;
};

} // namespace edhoc::analysis
