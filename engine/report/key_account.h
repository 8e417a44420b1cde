#pragma once

#include "engine/analysis/analysis.h"

namespace edhoc::report {

/// Analysis::keys for a reader: a row for each key and credential, and one for all the named
/// values of a file that share their fate.
struct KeyAccount {
    struct Row {
        std::string names, file, reason;
        /// 0 where there is none, or more than one.
        std::uint64_t line = 0;
        bool used = false;
    };

    std::vector<Row> rows;
    /// How many items have no row, because there are too many.
    std::size_t leftOut = 0;
};

/// The keys of `session` come first, if one is given, and then those that were not used.
KeyAccount accountOfKeys(const analysis::Analysis& analysis,
                         const analysis::SessionReport* session = nullptr);

} // namespace edhoc::report
