#pragma once

#include "engine/analysis/claimants.h"

namespace edhoc::analysis {

/// A diagnosis reads a session a thousand times, and mostly meets the same plaintext and the same
/// credentials. For one thread at a time.
class Recollection {
public:
    const Decoded& plaintext(MessageKind kind, const Bytes& bytes, std::size_t offset,
                             const Parameters& parameters) {
        const auto [entry, isNew] =
            plaintexts_.try_emplace({kind, parameters.method, parameters.suiteId,
                                     parameters.profile.variant.draft19Message2, bytes});
        if (isNew)
            entry->second = decodePlaintext(kind, bytes, offset, parameters);
        return entry->second;
    }

    const Claimants& claimants(const Evidence& evidence, const Knowledge& known, Role role) {
        const auto [entry, isNew] = claimants_.try_emplace(
            {role, evidence.position, evidence.given.size(), known.at(valuesOf(role).idCred)});
        if (isNew)
            entry->second = claimantsOf(evidence, known, role);
        return entry->second;
    }

private:
    std::map<std::tuple<MessageKind, Method, SuiteId, bool, Bytes>, Decoded> plaintexts_;
    std::map<std::tuple<Role, std::size_t, std::size_t, Bytes>, Claimants> claimants_;
};

} // namespace edhoc::analysis
