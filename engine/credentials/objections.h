#pragma once

// What a careful peer refuses in a credential, or in the reference to it, although the signature
// or MAC holds.

#include "engine/credentials/credential.h"

namespace edhoc {

struct Objection {
    std::string id;
    /// Continues "The Responder's", and ends with the section.
    std::string text;
};

/// `curve` is what the method and the suite need.
std::optional<Objection> objectionToKey(const Credential& credential, Curve curve);
std::vector<Objection> objectionsToForm(const Credential& credential);
/// `credential` is the one that verified, or null.
std::vector<Objection> objectionsToReference(ByteView idCred, const Credential* credential);

} // namespace edhoc
