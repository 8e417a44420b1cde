#include "engine/report/run_report.h"

#include "engine/report/layout.h"

#include <set>

namespace edhoc::report {

std::string keyLog(const Trace& trace) {
    std::string text = cat(trace.resumes ? keyLog(*trace.resumes) + "\n" : "",
                           "# EDHOC key log: ", headline(trace.parameters), "\n");
    std::set<std::pair<Value, Bytes>> written;
    for (SessionId id = 0; id < trace.sessions.size(); ++id) {
        std::vector<std::vector<std::string>> rows;
        const ValueTable& values = trace.sessions[id].values;
        for (const Value value : trace.values()) {
            const Category category = trace.info(value).category;
            const bool belongs = category != Category::Public &&
                                 category != Category::Confidential &&
                                 category != Category::Proof && value != Value::C_R;
            if (belongs && values.contains(value) &&
                written.emplace(value, values.at(value).bytes).second)
                rows.push_back({trace.name(value), toHex(values.at(value).bytes)});
        }
        if (!rows.empty())
            text += cat("\n# ", trace.label(id), ", ", nameOf(trace.sessions[id].role), "\n",
                        columns(rows, 0));
    }
    return text;
}

} // namespace edhoc::report
