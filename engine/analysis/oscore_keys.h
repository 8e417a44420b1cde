#pragma once

// The Master Secrets and Salts that the traffic after a handshake may be under.

#include "engine/analysis/attempt.h"

namespace edhoc::analysis {

struct OscoreKeys {
    Bytes secret, salt;
    /// What to say when they are the ones, after the name of who uses them; none for the proper
    /// ones.
    std::optional<capture::Finding> remark = {};
    /// The given values that they come from.
    std::vector<std::pair<Value, Bytes>> given = {};

    [[nodiscard]] capture::Finding findingFor(const std::string& party) const;
};

/// What implementations get wrong in the export, then the lengths that two parties may agree on
/// (RFC 9528, Appendix A.1). `known` has the proper ones.
std::vector<OscoreKeys> otherExports(const Knowledge& known);

/// From PRK_out, PRK_exporter or the Master Secret in the ring, nearest to the session first.
std::vector<OscoreKeys> givenExports(const Knowledge& known, const capture::KeyRing& ring,
                                     std::size_t ordinal);

} // namespace edhoc::analysis
