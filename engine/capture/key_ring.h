#pragma once

#include "engine/base/json_node.h"
#include "engine/capture/log_tokens.h"
#include "engine/credentials/id_cred.h"

#include <filesystem>
#include <map>
#include <set>

namespace edhoc::capture {

/// Keys, credentials and intermediate values, from any number of sessions. A name is only a hint.
/// Each thing has a position, since what was written together mostly belongs together.
class KeyRing {
public:
    struct Clue {
        Bytes bytes;
        std::size_t position = 0;
        std::size_t line = 0;
    };

    struct Listed {
        Credential credential;
        /// Set when it was named CRED_I or CRED_R.
        std::optional<Role> role;
    };

    /// A key log or any other log, a case file, PEM, DER, a COSE_Key or a CCS. Throws an InputError
    /// that names the file, also when it holds nothing of use.
    void addFile(const std::filesystem::path& path);
    void addText(std::string_view text);
    void addEntries(const std::vector<LogEntry>& entries);
    void addCaseFile(const JsonNode& file);
    void add(const KeyRing& other);

    /// Computes the public keys on the curve. After that, look-ups may come from any thread.
    void index(Curve curve);

    [[nodiscard]] const Clue* privateKeyFor(Curve curve, const Bytes& x) const;
    /// The credentials that ID_CRED_x refers to, nearest to `position` first.
    [[nodiscard]] std::vector<Credential> credentialsFor(const Bytes& idCred,
                                                         std::size_t position) const;
    /// The credentials that have no kid to be referred to by.
    [[nodiscard]] std::vector<Credential> namelessCredentials(std::size_t position) const;
    /// The values under this name, nearest first.
    [[nodiscard]] std::vector<const Clue*> cluesFor(Value value, std::size_t position) const;
    /// Where the n-th value of this name stands.
    [[nodiscard]] std::optional<std::size_t> positionOf(Value value, std::size_t ordinal) const;
    [[nodiscard]] const std::vector<Listed>& credentials() const { return credentials_; }
    [[nodiscard]] bool empty() const { return usable_ == 0; }

private:
    struct Placed {
        std::size_t position;
        std::size_t credential;
    };

    void addBytes(const Bytes& bytes, std::optional<Value> name, std::size_t line,
                  const std::optional<Bytes>& idCred = {});
    void addStructures(const Bytes& bytes, std::optional<Role> role, std::size_t line,
                       const std::optional<Bytes>& idCred);
    void addCredential(const Credential& credential, std::optional<Role> role,
                       const std::optional<Bytes>& idCred = {});
    void addSecret(const Bytes& bytes, std::size_t line);
    [[nodiscard]] std::vector<Credential> nearest(const Bytes& idCred, std::size_t position) const;

    std::size_t position_ = 0, usable_ = 0;
    std::vector<Clue> secrets_;
    std::map<Value, std::vector<Clue>> clues_;
    std::vector<Listed> credentials_;
    /// By ID_CRED_x; the nameless ones under the empty one.
    std::map<Bytes, std::vector<Placed>> references_;
    std::map<Curve, std::map<Bytes, std::size_t>> publicKeys_;
};

/// The document, if the text is a case file. Throws InputError for a broken one.
std::optional<JsonNode> asCaseFile(std::string_view text);

} // namespace edhoc::capture
