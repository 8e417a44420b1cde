#pragma once

#include "engine/base/json_node.h"
#include "engine/capture/logs/log_tokens.h"
#include "engine/credentials/id_cred.h"
#include "engine/findings/account.h"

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
        /// Into entries().
        std::size_t entry = 0;
    };

    /// One thing that the user gave, which may have several readings.
    struct Entry {
        /// Empty for a pasted text.
        std::string file;
        /// 0 where the file has no lines.
        std::size_t line = 0;
        std::optional<Value> name = {};
        /// Whether its name or its format says that it is a key, a credential or a value. Other
        /// runs of bytes are tried as keys too, but nobody misses them if they are none.
        bool declared = true;
        /// Why it cannot be read, and what to give instead.
        std::string problem = {};
        /// What its readings are.
        ItemKind kind = ItemKind::Value;
        /// It has the name that EDHOC-PSK gives the value, as ID_CRED_PSK is ID_CRED_I's.
        bool ofPsk = false;

        /// Its name as the specification spells it; empty without one.
        [[nodiscard]] std::string label() const;
    };

    /// How the bytes of a credential relate to those given.
    enum class Form { AsGiven, Sorted, DressedAsCcs };

    struct Listed {
        Credential credential;
        /// Set when it was named CRED_I or CRED_R.
        std::optional<Role> role;
    };

    /// What else is known of a listed credential.
    struct Detail {
        /// The ID_CRED_x that was written with it.
        std::optional<Bytes> idCred = {};
        Form form = Form::AsGiven;
        /// Into entries().
        std::size_t entry = 0;
    };

    /// A key log or any other log, a case file, PEM, DER, a COSE_Key or a CCS. Throws an InputError
    /// that names the file, also when it holds nothing of use.
    void addFile(const std::filesystem::path& path);
    void addText(std::string_view text);
    void addEntries(const std::vector<LogEntry>& entries);
    void addCaseFile(const JsonNode& file);
    void add(const KeyRing& other);

    /// Starts an entry. The three calls after it add readings to the last one.
    void open(Entry entry);
    void addSecret(const Bytes& bytes);
    void addValue(Value value, const Bytes& bytes);
    void addCredential(Listed listed, Detail detail);

    /// Computes the public keys on the curve. After that, look-ups may come from any thread.
    void index(Curve curve);

    [[nodiscard]] const Clue* privateKeyFor(Curve curve, const Bytes& x) const;
    /// The credentials that ID_CRED_x refers to, nearest to `position` first.
    [[nodiscard]] std::vector<Credential> credentialsFor(const Bytes& idCred,
                                                         std::size_t position) const;
    /// The same as indices into credentials(), at most `limit`. An empty `idCred` stands for those
    /// without a kid.
    [[nodiscard]] std::vector<std::size_t> listedFor(const Bytes& idCred, std::size_t position,
                                                     std::size_t limit) const;
    /// The credentials that have no kid to be referred to by.
    [[nodiscard]] std::vector<Credential> namelessCredentials(std::size_t position) const;
    /// The values under this name, nearest first.
    [[nodiscard]] std::vector<const Clue*> cluesFor(Value value, std::size_t position) const;
    [[nodiscard]] std::vector<const Clue*> cluesFor(Value value, std::size_t position,
                                                    std::size_t limit) const;
    /// The values under this name that came in the same file as an entry, in their order.
    [[nodiscard]] std::span<const Clue> cluesBeside(Value value, std::size_t entry) const;
    /// Whether an ephemeral key, G_XY or message_1 with these bytes came in the same file as an
    /// entry.
    [[nodiscard]] bool isBeside(const Bytes& landmark, std::size_t entry) const;
    /// Where such a value stands.
    [[nodiscard]] std::optional<std::size_t> positionOf(const Bytes& landmark) const;
    /// Where the n-th value of this name stands.
    [[nodiscard]] std::optional<std::size_t> positionOf(Value value, std::size_t ordinal) const;
    [[nodiscard]] const std::vector<Listed>& credentials() const { return credentials_; }
    /// One for each of credentials().
    [[nodiscard]] const std::vector<Detail>& details() const { return details_; }
    [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
    [[nodiscard]] const std::vector<Clue>& secrets() const { return secrets_; }
    [[nodiscard]] const std::map<Value, std::vector<Clue>>& clues() const { return clues_; }
    [[nodiscard]] bool empty() const { return usable_ == 0; }

private:
    struct Placed {
        std::size_t position;
        std::size_t credential;
    };

    /// A thing's position is its entry's number, counted from 1.
    std::vector<Entry> entries_;
    /// The first entry of each file.
    std::vector<std::size_t> fileStarts_;
    std::multimap<Bytes, std::size_t> landmarks_;
    std::size_t usable_ = 0;
    std::vector<Clue> secrets_;
    std::map<Value, std::vector<Clue>> clues_;
    std::vector<Listed> credentials_;
    std::vector<Detail> details_;
    /// By ID_CRED_x; the nameless ones under the empty one.
    std::map<Bytes, std::vector<Placed>> references_;
    std::map<Curve, std::map<Bytes, std::size_t>> publicKeys_;
};

/// The document, if the text is a case file. Throws InputError for a broken one.
std::optional<JsonNode> asCaseFile(std::string_view text);

} // namespace edhoc::capture
