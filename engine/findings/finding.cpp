#include "engine/findings/finding.h"

namespace edhoc::capture {

std::string Finding::publicText() const {
    constexpr std::size_t shortestSecret = 8;
    std::string masked;
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t end =
            std::min(text.find_first_not_of("0123456789abcdef", at), text.size());
        masked += end - at >= shortestSecret ? "(hidden)" : text.substr(at, end - at);
        masked += text.substr(end, 1);
        at = end + 1;
    }
    return masked;
}

std::string Finding::headline() const {
    const std::string all = publicText();
    const std::size_t end = all.find(". ");
    return end == std::string::npos ? all : all.substr(0, end + 1);
}

} // namespace edhoc::capture
