#include "engine/report/layout.h"

#include "engine/base/text.h"

#include <algorithm>

namespace edhoc::report {

std::vector<std::string> brokenInto(std::string_view text, std::size_t width) {
    std::vector<std::string> lines;
    while (text.size() > width) {
        std::size_t cut = std::min(text.rfind(' ', width), width);
        // Not inside a UTF-8 sequence.
        while (cut > 1 && (static_cast<unsigned char>(text[cut]) & 0xc0U) == 0x80)
            --cut;
        lines.emplace_back(text.substr(0, cut));
        text.remove_prefix(cut + (text[cut] == ' ' ? 1 : 0));
    }
    lines.emplace_back(text);
    return lines;
}

std::string wrapped(const std::string& lead, std::string_view text) {
    const std::size_t room = lineWidth - std::min(lead.size(), lineWidth / 2);
    return cat(lead, join(brokenInto(text, room), "\n" + std::string(lead.size(), ' ')), "\n");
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
