#include "engine/report/probe_report.h"

#include "engine/report/layout.h"

namespace edhoc::report {

using enum live::ProbeResult;

std::string probeText(const live::ProbeRow& row) {
    return cat(row.result == Pass   ? "pass  "
               : row.result == Fail ? "FAIL  "
                                    : "n/a   ",
               row.title, " (RFC 9528, ", row.section, ")\n", wrapped("        ", row.text));
}

std::string probeSummary(const live::ProbeReport& report) {
    std::vector<std::string> methods;
    methods.reserve(report.methods.size());
    for (const Method method : report.methods)
        methods.push_back(cat(static_cast<int>(method)));
    return cat(methods.empty() ? ""
                               : cat("Methods taken: ", join(methods, ", "),
                                     ". Suites taken: ", edhoc::describe(report.suites), ". "),
               report.count(Pass), " pass, ", report.count(Fail), " fail and ",
               report.count(NotApplicable), " do not apply, after ",
               counted(report.requests, "request"), ".");
}

} // namespace edhoc::report
