#include "ui/document/size_choice.h"

#include "engine/lab/judge/configuration.h"

namespace edhoc::ui {

std::vector<SizeChoice::Row> SizeChoice::rowsBeside(const Settings& run) const {
    if (!rows.empty())
        return rows;
    std::vector<Row> usual{std::nullopt};
    for (const Settings& other :
         parseConfigurations("stat-stat | sig-sig | psk | psk pq1 | sig-sig pq1"))
        if (run.resume || other != configurationOf(run))
            usual.emplace_back(other);
    return usual;
}

} // namespace edhoc::ui
