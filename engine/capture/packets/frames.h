#pragma once

#include "engine/findings/finding.h"

#include <atomic>
#include <filesystem>
#include <functional>
#include <optional>
#include <stop_token>

struct gzFile_s;

namespace edhoc::capture {

/// May be read from any thread while a file loads.
struct Progress {
    std::atomic<std::uint64_t> done = 0, total = 0;
    std::stop_token stop;
};

/// A file or standard input (`-`), read once from front to back, and unzipped if it is gzip.
class Stream {
public:
    /// Throws InputError.
    Stream(const std::filesystem::path& path, Progress& progress);
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    ~Stream();

    /// The next bytes, without taking them; fewer at the end. Valid until the next call.
    ByteView peek(std::size_t count);
    void skip(std::size_t count) {
        start_ += count;
        offset_ += count;
    }
    [[nodiscard]] std::uint64_t offset() const { return offset_; }
    /// Why the data ended early, if it did.
    [[nodiscard]] const std::string& failure() const { return failure_; }

private:
    gzFile_s* file_;
    Progress& progress_;
    Bytes buffer_;
    std::size_t start_ = 0, end_ = 0;
    std::uint64_t offset_ = 0;
    std::string failure_;
};

struct Frame {
    Place place;
    std::uint32_t linkType = 0;
    ByteView data;
};

inline constexpr std::size_t maxFrameSize = std::size_t{16} << 20U;

bool isCapture(ByteView start);

/// Reads pcap or pcapng. Times are seconds since the first frame. Returns what stopped it early.
std::optional<std::string> readFrames(Stream& stream,
                                      const std::function<void(const Frame&)>& visit);

/// Big-endian, unless told otherwise. The bytes must be there.
inline std::uint32_t numberAt(ByteView bytes, std::size_t at, std::size_t size,
                              bool littleEndian = false) {
    std::uint32_t number = 0;
    for (std::size_t i = 0; i < size; ++i)
        number = number << 8U | bytes[at + (littleEndian ? size - 1 - i : i)];
    return number;
}

} // namespace edhoc::capture
