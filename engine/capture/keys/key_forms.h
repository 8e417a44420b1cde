#pragma once

// From bytes to the keys, credentials and values that they may be.

#include "engine/capture/keys/key_ring.h"
#include "engine/capture/logs/log_runs.h"

namespace edhoc::capture {

/// ID_CRED_x as a receiver has it. People also write the compact kid, or the kid as an integer.
Bytes asReceived(const Bytes& idCred);
/// The same for bytes that are surely meant as one: logs also print those of the kid alone.
Bytes idCredIn(const Bytes& written);

/// Opens the entry, with every reading of it that makes sense, or else with its problem.
void addReadings(KeyRing& ring, KeyRing::Entry entry, const std::vector<Bytes>& readings,
                 const std::optional<Bytes>& idCred = {});

/// One entry for each run.
void addRuns(KeyRing& ring, const std::vector<Run>& runs, const std::string& file);

/// The runs of the text, and what only the settings of some stack say.
void addKeyText(KeyRing& ring, std::string_view text, std::vector<Run> runs,
                const std::string& file);

void addCaseKeys(KeyRing& ring, const JsonNode& document, const std::string& file);

} // namespace edhoc::capture
