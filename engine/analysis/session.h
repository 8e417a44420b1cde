#pragma once

#include "engine/analysis/analysis.h"

namespace edhoc::analysis {

/// All that can be said of one session. `remarks` are a live party's own complaints.
SessionReport examine(const Evidence& evidence, std::size_t ordinal,
                      std::vector<capture::Finding> remarks);

/// What a careful peer would object to in the credentials, and what the user should know of them.
void scrutiniseCredentials(SessionReport& session, const capture::KeyRing& ring);

/// The same for the PSK and the credentials of method 4, and which session this one resumes.
void scrutinisePsk(SessionReport& session, const Evidence& evidence);
/// Notes that nothing authenticates the Responder of method 4, once the traffic has been read.
void requireFourthMessage(SessionReport& session);

/// Names the drafts that the session follows, and says why one is not computed.
void describeDrafts(SessionReport& session, const Evidence& evidence);

/// Lists every entry of the ring as used or unused, and tells the sessions that lack a key which
/// one was given in vain.
void accountForKeys(Analysis& analysis, const capture::KeyRing& ring);

} // namespace edhoc::analysis
