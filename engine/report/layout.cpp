#include "engine/report/layout.h"

#include <algorithm>

namespace edhoc::report {

std::string wrapped(const std::string& lead, std::string_view text) {
    const std::size_t room = lineWidth - std::min(lead.size(), lineWidth / 2);
    std::string result = lead;
    while (text.size() > room) {
        std::size_t cut = text.rfind(' ', room);
        if (cut == std::string_view::npos)
            cut = text.find(' ');
        if (cut == std::string_view::npos)
            break;
        result.append(text.substr(0, cut)).append("\n").append(lead.size(), ' ');
        text.remove_prefix(cut + 1);
    }
    return result.append(text).append("\n");
}

std::string columns(const std::vector<std::vector<std::string>>& rows, std::size_t indent) {
    std::vector<std::size_t> widths;
    for (const std::vector<std::string>& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i + 1 < row.size(); ++i)
            widths[i] = std::max(widths[i], row[i].size());
    }
    std::string result;
    for (const std::vector<std::string>& row : rows) {
        std::string line(indent, ' ');
        for (std::size_t i = 0; i < row.size(); ++i)
            line.append(row[i]).append(i + 1 < row.size() ? widths[i] - row[i].size() + 2 : 0, ' ');
        result.append(line, 0, line.find_last_not_of(' ') + 1).append("\n");
    }
    return result;
}

} // namespace edhoc::report
