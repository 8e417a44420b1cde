#include "engine/analysis/wording.h"

namespace edhoc::analysis {

std::size_t firstDifference(const Bytes& left, const Bytes& right) {
    return static_cast<std::size_t>(std::ranges::mismatch(left, right).in1 - left.begin());
}

std::string excerpt(const Bytes& bytes, std::size_t from) {
    constexpr std::size_t shown = 16;
    const std::size_t start =
        bytes.size() <= shown ? 0 : std::min(from - std::min<std::size_t>(from, 2), bytes.size());
    const std::size_t size = std::min(shown, bytes.size() - start);
    return cat(start > 0 ? "..." : "", toHex(slice(bytes, {start, size})),
               start + size < bytes.size() ? "..." : "");
}

std::string describe(const capture::Contrast& contrast, const Definition& protocol) {
    const std::size_t at = firstDifference(contrast.expected, contrast.used);
    return cat(" From byte ", at, " of ", protocol.nameOf(contrast.value), ", expected ",
               excerpt(contrast.expected, at), ", used ", excerpt(contrast.used, at), ".");
}

std::string citationOf(const Mistake& mistake, const Definition& protocol) {
    return protocol.cite({mistake.section, mistake.section,
                          mistake.methods == Mistake::Methods::Psk ? mistake.section : ""});
}

} // namespace edhoc::analysis
