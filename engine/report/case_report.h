#pragma once

#include "engine/report/html_report.h"

namespace edhoc::report {

/// What a reader can do with a report or a saved case that has these secrets.
std::string disclosureOf(const analysis::Analysis& analysis, Secrets secrets);

/// Here and below, a PSK counts as a private key, and so does whatever has one inside.
bool quotesPrivateKey(const analysis::SessionReport& session, const Bytes& bytes);
Trace withoutPrivateKeys(Trace trace);

/// The file for "Save case". `analysis` is that of the source with the keys. Without private keys,
/// each session's Diffie-Hellman secrets, or with a PSK its PRK_4e3m, stand in for them. Throws
/// InputError.
std::string savedCase(const capture::Source& source, const capture::KeyRing& keys,
                      const analysis::Analysis& analysis, Secrets secrets);

/// Analyses the saved case, and says how the result departs from `analysis`; empty if it does not.
std::optional<std::string> lossIn(std::string_view saved, const analysis::Analysis& analysis);

} // namespace edhoc::report
