#include "engine/capture/packets/frames.h"

#include "engine/base/input_error.h"
#include "engine/base/text.h"

#include <unistd.h>
#include <zlib.h>

namespace edhoc::capture {

Stream::Stream(const std::filesystem::path& path, Progress& progress)
    : file_(path == "-" ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path.c_str(), "rbe")),
      progress_(progress), buffer_(1U << 18U) {
    if (file_ == nullptr)
        throw InputError("cannot read: " + std::generic_category().message(errno));
    std::error_code unknown;
    const std::uintmax_t size = std::filesystem::file_size(path, unknown);
    progress_.total = unknown ? 0 : size;
}

Stream::~Stream() {
    gzclose(file_);
}

ByteView Stream::peek(std::size_t count) {
    if (end_ - start_ < count && failure_.empty()) {
        std::copy(buffer_.data() + start_, buffer_.data() + end_, buffer_.data());
        end_ -= std::exchange(start_, 0);
        buffer_.resize(std::max(buffer_.size(), count));
        const int read =
            gzread(file_, buffer_.data() + end_, static_cast<unsigned>(buffer_.size() - end_));
        end_ += static_cast<std::size_t>(std::max(read, 0));
        int status = Z_OK;
        gzerror(file_, &status);
        if (status != Z_OK)
            failure_ = status == Z_ERRNO ? std::generic_category().message(errno)
                                         : "the gzip data is cut short or damaged";
        if (progress_.stop.stop_requested())
            throw InputError("cancelled");
        progress_.done = static_cast<std::uint64_t>(std::max<z_off_t>(gzoffset(file_), 0));
    }
    return ByteView(buffer_).subspan(start_, std::min(count, end_ - start_));
}

} // namespace edhoc::capture
