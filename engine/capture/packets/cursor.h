#pragma once

// Reading the headers of radio frames, whose fields come and go with their flags.

#include "engine/base/bytes.h"

namespace edhoc::capture {

struct Exhausted {};

class Cursor {
public:
    explicit Cursor(ByteView data) : data_(data) {}
    ByteView take(std::size_t count) {
        if (count > data_.size())
            throw Exhausted();
        const ByteView taken = data_.first(count);
        data_ = data_.subspan(count);
        return taken;
    }
    std::uint8_t byte() { return take(1)[0]; }
    [[nodiscard]] std::uint8_t peek() const { return Cursor(data_).byte(); }
    [[nodiscard]] ByteView rest() const { return data_; }

private:
    ByteView data_;
};

inline unsigned bits(unsigned number, unsigned shift, unsigned count) {
    return number >> shift & ((1U << count) - 1);
}

} // namespace edhoc::capture
