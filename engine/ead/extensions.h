#pragma once

// What the EAD items of a message may mean, and its GREASE suites and unassigned error codes. This
// is for display alone: parties and the analysis never ask, so no guess can change a verdict.

#include "engine/protocol/field.h"

namespace edhoc {
class Definition;
}

namespace edhoc::ead {

enum class Registry { EadLabel, CipherSuite, ErrorCode };

/// What speaks for a meaning, the strongest first.
enum class Basis {
    /// RFC 9528 assigns the number. All others are guesses.
    Assigned,
    /// A draft asks for this very number. That, too, rules out other meanings.
    Requested,
    /// A draft's example or a stack uses the number, and the value fits.
    Number,
    /// The draft has no number yet, and the value fits.
    Shape,
    /// Almost any value would fit, so it is offered only where nothing else does.
    Place,
};

/// A named piece of a value, in diagnostic notation. Safe to print.
struct Part {
    std::string name, text;
};

struct Meaning {
    std::string_view name;
    /// The RFC's section, or the draft with its version.
    std::string_view source;
    Basis basis = Basis::Shape;
    std::vector<Part> parts;

    [[nodiscard]] bool isGuess() const { return basis != Basis::Assigned; }
};

/// An EAD item, an offered suite or an error code.
struct Extension {
    Registry registry = Registry::EadLabel;
    /// A label has its sign.
    std::int64_t number = 0;
    /// The field that it stands in, and its bytes in the message.
    std::string field;
    Span span;
    /// All that fit, the likeliest first. May be empty.
    std::vector<Meaning> meanings;

    /// "padding", "GREASE?", "label 7".
    [[nodiscard]] std::string title() const;
    /// In sentences, which call a guess a guess. Safe to print.
    [[nodiscard]] std::string describe() const;
};

/// `fields` are those of `message`, with its plaintext's if that is known. EAD from before the
/// RFC's format, and EAD that is hidden, gives nothing.
std::vector<Extension> extensionsIn(MessageKind kind, ByteView message,
                                    const std::vector<Field>& fields, const Definition& protocol);

/// The numbers that the draft on GREASE asks for.
std::vector<std::int64_t> greaseNumbers(Registry registry);

} // namespace edhoc::ead
