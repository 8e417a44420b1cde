#pragma once

// A PSK goes with an identifier and two credentials (draft-ietf-lake-edhoc-psk-10, 3.1). A key
// file has the four as lines of their own, and this puts them together again.

#include "engine/capture/keys/key_ring.h"

namespace edhoc::capture {

/// The credentials that may be one party's, as indices into KeyRing::credentials().
struct PskCredentials {
    /// The likeliest first; empty when none was given.
    std::vector<std::size_t> candidates = {};
    /// The first is named as this party's, and the file leaves no doubt that it is this PSK's.
    bool isSure = false;
};

struct GivenPsk {
    Bytes key;
    /// Into KeyRing::entries().
    std::size_t entry = 0;
    /// It stands in a credential's COSE_Key, and not on a line of its own.
    bool isEnclosed = false;
    /// The map, from an ID_CRED_PSK line or else a credential's kid; empty when there is neither.
    Bytes idCred = {};
    PskCredentials credI = {}, credR = {};
};

class PskList {
public:
    /// The ring must outlive the list.
    explicit PskList(const KeyRing& ring);

    /// In the order of the ring.
    [[nodiscard]] const std::vector<GivenPsk>& all() const { return all_; }
    /// At most `limit`, nearest to the entry first.
    [[nodiscard]] std::vector<const GivenPsk*> near(std::size_t entry, std::size_t limit) const;
    [[nodiscard]] std::vector<const GivenPsk*> withId(const Bytes& idCred, std::size_t entry,
                                                      std::size_t limit) const;
    /// For a key that would stand at this entry.
    [[nodiscard]] PskCredentials credentialsFor(Role role, const Bytes& idCred,
                                                std::size_t entry) const;

private:
    /// Things of one kind among which a PSK's partner is sought, in the order of the ring.
    struct Scope {
        struct Member {
            std::size_t entry = 0, index = 0;
        };
        std::vector<Member> members;
        /// Of credentials: they have a party's name, and they all have the same bytes.
        bool isNamed = true, isUniform = true;
    };

    void sortCredentials();
    void findIdentifiers();
    void findCredentials(Role role);
    [[nodiscard]] const Scope* scopeFor(Role role, const Bytes& idCred, std::size_t entry) const;
    static std::vector<std::size_t> nearestIn(const Scope& scope, std::size_t entry,
                                              std::size_t limit);
    [[nodiscard]] std::vector<const GivenPsk*> psksAt(const std::vector<std::size_t>& found) const;

    const KeyRing& ring_;
    std::vector<GivenPsk> all_;
    Scope everyPsk_, symmetric_;
    std::map<Bytes, Scope> psksById_;
    std::map<std::pair<std::optional<Role>, Bytes>, Scope> credentialsByKid_;
    std::map<std::pair<Role, std::string>, Scope> credentialsByFile_;
    std::map<std::optional<Role>, Scope> credentialsByRole_;
};

} // namespace edhoc::capture
