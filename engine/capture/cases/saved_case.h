#pragma once

#include "engine/capture/packets/dissector.h"
#include "engine/capture/source.h"

namespace edhoc::capture {

/// The number that saved cases carry. docs/diagnosing.md describes the format.
inline constexpr std::uint64_t savedCaseFormat = 1;

/// What an analysis starts from, and nothing that it concluded.
struct SavedCase {
    struct ListedCredential {
        KeyRing::Listed listed;
        KeyRing::Detail detail;
    };
    using Values = std::vector<std::pair<Value, Bytes>>;

    /// What its secrets give away, for whoever opens the file in an editor.
    std::string disclosure;
    std::string contents;
    std::vector<std::string> warnings;
    /// Whether the numbers of places are those of lines.
    bool isText = false;
    /// The frames or lines that were set aside, and are not in the case.
    std::vector<Item> unused = {};
    /// These refer to bytes that must outlive the case.
    std::vector<Datagram> datagrams = {};
    /// The sessions that were not found in datagrams.
    std::vector<Exchange> exchanges = {};
    std::vector<std::pair<std::uint64_t, Finding>> remarks = {};
    /// Those with the same Detail::entry are forms of one credential.
    std::vector<ListedCredential> credentials = {};
    /// For each session that has any.
    std::vector<Values> secrets = {};
    /// As in Source.
    std::shared_ptr<const Definition> definition = {};
};

/// Throws InputError when the result would be too large to read.
std::string writeSavedCase(const SavedCase& saved);

bool isSavedCase(std::string_view text);
/// Its keys are accounted for under the file's `name`. Throws InputError.
Source readSavedCase(std::string_view text, const std::string& name = {});

} // namespace edhoc::capture
