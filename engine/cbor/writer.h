#pragma once

#include "engine/base/bytes.h"

namespace edhoc::cbor {

/// Appends items to a CBOR sequence, each with its shortest head.
class Writer {
public:
    Writer& integer(std::int64_t value);
    Writer& unsignedInteger(std::uint64_t value);
    Writer& bytes(ByteView content);
    Writer& text(std::string_view content);
    Writer& boolean(bool value);
    /// The head alone; the items follow.
    Writer& array(std::size_t count);
    Writer& map(std::size_t pairs);
    Writer& tag(std::uint64_t number);
    /// Bytes that are CBOR already.
    Writer& encoded(ByteView items);

    [[nodiscard]] Bytes take() { return std::move(output_); }

private:
    template <typename Encode, typename Argument>
    Writer& head(Encode encode, Argument argument);

    Bytes output_;
};

} // namespace edhoc::cbor
