#include "engine/lessons/outline.h"

namespace edhoc::lessons {
namespace {

void addDirective(Draft& draft, const Line& line) {
    within(line.place(), [&] {
        const std::size_t colon = line.text.find(':');
        if (colon == std::string_view::npos)
            throw InputError("expected NAME: VALUE");
        const auto directive = parseName<Directive>(line.text.substr(0, colon));
        if (!contains(std::array{Directive::Edit, Directive::Claim, Directive::Try}, directive) &&
            draft.directives.contains(directive))
            throw InputError(cat("this page has a ", nameOf(directive), " already"));
        draft.directives.emplace(directive,
                                 Line{line.number, trimmed(line.text.substr(colon + 1))});
    });
}

} // namespace

Outline outlineOf(std::string_view markdown) {
    enum class Fence { None, Ours, Other };
    Outline outline;
    Fence fence = Fence::None;
    std::size_t opened = 0;
    for (std::size_t number = 1; !markdown.empty(); ++number) {
        const std::string_view raw = markdown.substr(0, markdown.find('\n'));
        markdown.remove_prefix(std::min(raw.size() + 1, markdown.size()));

        const Line line{number, trimmed(raw)};
        const Fence before = fence;
        if (line.text.starts_with("```")) {
            fence = fence != Fence::None                                       ? Fence::None
                    : equalIgnoringCase(trimmed(line.text.substr(3)), "edhoc") ? Fence::Ours
                                                                               : Fence::Other;
            opened = number;
        }
        if (fence == Fence::Ours && outline.drafts.empty())
            throw InputError(line.place() + ": an edhoc block belongs under a ## heading");
        if (before == Fence::Ours || fence == Fence::Ours) {
            if (before == fence && !line.text.empty())
                addDirective(outline.drafts.back(), line);
        } else if (fence == Fence::None && line.text.starts_with("## ")) {
            outline.drafts.push_back({{number, trimmed(line.text.substr(3))}});
        } else if (!outline.drafts.empty()) {
            outline.drafts.back().prose.push_back({number, raw});
        } else if (line.text.starts_with("# ")) {
            outline.lesson = {printable(trimmed(line.text.substr(2))), "", {}};
        } else if (!line.text.empty()) {
            outline.lesson.summary +=
                cat(outline.lesson.summary.empty() ? "" : " ", printable(line.text));
        }
    }
    if (fence != Fence::None)
        throw InputError(cat("line ", opened, ": the block is never closed"));
    if (outline.lesson.title.empty() || outline.drafts.empty())
        throw InputError("a lesson needs a # title, and a ## heading for each page");
    if (outline.drafts.size() > maxPages)
        throw InputError(cat("more than the limit of ", maxPages, " pages"));
    if (std::ranges::count_if(outline.drafts, [](const Draft& draft) {
            return draft.directives.contains(Directive::Search);
        }) > std::ptrdiff_t{maxSearches})
        throw InputError(cat("more than the limit of ", maxSearches, " searches"));
    return outline;
}

} // namespace edhoc::lessons
