#include "engine/report/analysis_report.h"

namespace edhoc::report {

using enum Value;

std::string wiresharkSecrets(const analysis::Analysis& analysis) {
    std::string table = "# G_X,PRK_2e,TH_2,PRK_3e2m,TH_3,PRK_4e3m,TH_4\n";
    for (const analysis::SessionReport& session : analysis.sessions) {
        const Knowledge& known = session.result.known;
        if (!known.has(PRK_2e) || known.parameters().isDraft())
            continue;
        const bool usesKem = known.parameters().suite().usesKem();
        if (known.parameters().profile.definition || usesKem) {
            table += cat("# A session is left out: Wireshark reads RFC 9528, not ",
                         usesKem ? "the post-quantum suites" : session.definition().title(), ".\n");
            continue;
        }
        std::vector<std::string> cells;
        for (const Value value : {G_X, PRK_2e, TH_2, PRK_3e2m, TH_3, PRK_4e3m, TH_4})
            cells.push_back(known.has(value) ? toHex(known.at(value)) : "");
        table += join(cells, ",") + "\n";
    }
    return table;
}

std::string oscoreContexts(const analysis::Analysis& analysis) {
    constexpr std::size_t maxIdLength = 7;
    std::string table = "# Sender ID,Recipient ID,Master Secret,Master Salt,ID Context,Algorithm\n";
    for (const analysis::SessionReport& session : analysis.sessions) {
        const Knowledge& known = session.result.known;
        if (!known.has(OSCORE_Master_Secret) || !known.has(C_I) || !known.has(C_R))
            continue;
        if (known.parameters().suite().applicationAead != Aead::AesCcm64 ||
            known.at(C_I).size() > maxIdLength || known.at(C_R).size() > maxIdLength) {
            table += "# A session is left out: Wireshark takes only AES-CCM-16-64-128, and IDs of "
                     "up to 7 bytes.\n";
            continue;
        }
        for (const Value value :
             {session.initiatorIsClient ? C_R : C_I, session.initiatorIsClient ? C_I : C_R,
              OSCORE_Master_Secret, OSCORE_Master_Salt})
            table += cat("\"", toHex(known.at(value)), "\",");
        table += "\"\",\"AES-CCM-16-64-128 (CCM*)\"\n";
    }
    return table;
}

} // namespace edhoc::report
