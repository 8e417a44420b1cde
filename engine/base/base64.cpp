#include "engine/base/base64.h"

#include <botan/base64.h>
#include <botan/exceptn.h>

#include <algorithm>

namespace edhoc {

std::optional<Bytes> fromBase64(std::string_view text) {
    std::string digits(text.substr(0, text.find_last_not_of("= \t\r\n") + 1));
    std::erase_if(digits, [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; });
    if (digits.size() % 4 == 1)
        return std::nullopt;
    std::ranges::replace(digits, '-', '+');
    std::ranges::replace(digits, '_', '/');
    digits.append((4 - digits.size() % 4) % 4, '=');
    try {
        return toBytes(Botan::base64_decode(digits));
    } catch (const Botan::Exception&) {
        return std::nullopt;
    }
}

} // namespace edhoc
