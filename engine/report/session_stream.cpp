#include "engine/report/analysis_report.h"

#include "engine/report/layout.h"

#include <ostream>

namespace edhoc::report {

SessionStream::SessionStream(std::ostream& out, Form form, const std::string& contents,
                             const std::vector<std::string>& warnings)
    : out_(out), form_(form) {
    out << (form == Form::Json ? analysisJsonHead(contents, warnings) : wrapped("", contents));
    for (const std::string& warning : warnings)
        if (form == Form::Text)
            out << wrapped("warning: ", warning);
}

void SessionStream::add(const analysis::Analysis& analysis) {
    for (const analysis::SessionReport& session : analysis.sessions) {
        ++count_;
        if (form_ == Form::Json)
            out_ << (count_ == 1 ? "\n" : ",\n") << sessionJson(analysis, session);
        else
            out_ << sessionText(analysis, session, count_);
    }
    out_.flush();
}

void SessionStream::close() {
    out_ << (form_ == Form::Json ? "\n]}\n" : "");
}

void writeAnalysisText(std::ostream& out, const analysis::Analysis& analysis) {
    const std::size_t count = analysis.sessions.size();
    const std::string found = count == 0   ? "No EDHOC session was"
                              : count == 1 ? "One EDHOC session was"
                                           : cat(count, " EDHOC sessions were");
    SessionStream(out, Form::Text, cat(analysis.contents, " ", found, " found."), analysis.warnings)
        .add(analysis);
    out << accountText(analysis);
}

void writeAnalysisJson(std::ostream& out, const analysis::Analysis& analysis) {
    SessionStream(out, Form::Json, analysis.contents, analysis.warnings).add(analysis);
    out << "\n], " << accountJson(analysis) << "}\n";
}

} // namespace edhoc::report
