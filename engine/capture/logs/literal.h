#pragma once

// Bytes between brackets or quotes, as languages and debuggers print them. Each reader looks at the
// start of `text`.

#include "engine/base/bytes.h"

#include <optional>

namespace edhoc::capture {

struct Literal {
    /// The likeliest first. Empty when the text is no such literal, or has a problem.
    std::vector<Bytes> readings = {};
    /// How much of the text it takes, or how far the reader got before it gave up.
    std::size_t length = 0;
    /// Its printer has left bytes out.
    bool elided = false;
    /// Why what is clearly such a literal cannot be read, and where in the text.
    std::string problem = {};
    std::size_t problemAt = 0;

    [[nodiscard]] bool found() const { return !readings.empty() || !problem.empty(); }
};

/// `[72, 40]`, `{0x48, 0x28}`, `[72 -55]`, `<<72,40>>`, `<Buffer 48 28>`, or a debugger's elements.
Literal listAt(std::string_view text);

/// The N of `, len: N`, which follows a buffer that is printed whole.
std::optional<std::size_t> lengthAfterList(std::string_view text);

/// `b'H(\xc9'` or `"H(\311"`, with the strings that continue it.
Literal stringAt(std::string_view text);

/// CBOR's diagnostic notation, if it has a byte string in it.
Literal notationAt(std::string_view text);

/// A PEM block, also in the strings of a program.
Literal pemAt(std::string_view text);

} // namespace edhoc::capture
