#include "engine/report/run_report.h"

#include "engine/report/layout.h"

#include <set>

namespace edhoc::report {

std::string keyLog(const Trace& trace) {
    std::string text = cat("# EDHOC key log: ", headline(trace.parameters), "\n");
    std::set<std::pair<Value, Bytes>> written;
    for (SessionId id = 0; id < trace.sessions.size(); ++id) {
        std::vector<std::vector<std::string>> rows;
        for (const auto& [value, known] : trace.sessions[id].values) {
            const Category category = trace.info(value).category;
            const bool belongs = category != Category::Public &&
                                 category != Category::Confidential &&
                                 category != Category::Proof && value != Value::C_R;
            if (belongs && written.emplace(value, known.bytes).second)
                rows.push_back({trace.name(value), toHex(known.bytes)});
        }
        if (!rows.empty())
            text += cat("\n# ", trace.label(id), ", ", nameOf(trace.sessions[id].role), "\n",
                        columns(rows, 0));
    }
    return text;
}

} // namespace edhoc::report
