#pragma once

#include "engine/trace/trace.h"

namespace edhoc::report {

enum class TextDiagram { Mermaid, Ascii };

constexpr auto namesOf(TextDiagram /*tag*/) {
    return std::to_array<Named<TextDiagram>>(
        {{TextDiagram::Mermaid, "mermaid"}, {TextDiagram::Ascii, "ascii"}});
}

/// The width of a figure in an Internet-Draft.
inline constexpr std::size_t draftWidth = 69;

/// The message sequence. It names values but shows none.
std::string diagramText(const Trace& trace, TextDiagram form);

/// Every value of the session in focus in the layout of RFC 9529, as Markdown.
std::string testVectors(const Trace& trace);

} // namespace edhoc::report
