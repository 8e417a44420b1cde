#include "engine/base/files.h"

#include "engine/base/input_error.h"
#include "engine/base/text.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace edhoc {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void failWithErrno(std::string_view verb) {
    throw InputError(cat("cannot ", verb, ": ", std::generic_category().message(errno)));
}

class Descriptor {
public:
    Descriptor(const fs::path& path, int flags, mode_t mode, std::string_view verb)
        : number_(::open(path.c_str(), flags | O_CLOEXEC, mode)) {
        if (number_ < 0)
            failWithErrno(verb);
    }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { ::close(number_); }

    [[nodiscard]] int number() const { return number_; }

    void writeAll(std::string_view content) const {
        while (!content.empty()) {
            const ssize_t written = ::write(number_, content.data(), content.size());
            if (written < 0)
                failWithErrno("write");
            content.remove_prefix(static_cast<std::size_t>(written));
        }
    }

private:
    int number_;
};

void replaceFile(const fs::path& path, std::string_view content, FileAccess access) {
    std::error_code ignored;
    const fs::file_status old = fs::status(path, ignored);
    if (fs::exists(old) && !fs::is_regular_file(old)) {
        // A pipe or a terminal must be written to, not renamed over.
        Descriptor(path, O_WRONLY, 0, "write").writeAll(content);
        return;
    }
    const fs::path target = fs::exists(old) ? fs::canonical(path, ignored) : path;
    const fs::path temporary = cat(target.string(), ".", ::getpid(), ".tmp");
    const mode_t usual = fs::exists(old) ? static_cast<mode_t>(old.permissions()) : 0666;
    const Descriptor file(temporary, O_WRONLY | O_CREAT | O_EXCL,
                          access == FileAccess::OwnerOnly ? 0600 : usual, "write");
    try {
        file.writeAll(content);
        if (::fsync(file.number()) != 0 || ::rename(temporary.c_str(), target.c_str()) != 0)
            failWithErrno("write");
    } catch (const InputError&) {
        fs::remove(temporary, ignored);
        throw;
    }
}

} // namespace

std::string readTextFile(const fs::path& path) {
    const Descriptor file(path, O_RDONLY, 0, "read");
    Bytes content;
    Bytes block(65536);
    while (const ssize_t count = ::read(file.number(), block.data(), block.size())) {
        if (count < 0)
            failWithErrno("read");
        content.insert(content.end(), block.begin(), block.begin() + count);
        if (content.size() > maxTextFileSize)
            throw InputError(cat("larger than the limit of ", maxTextFileSize >> 20U, " MiB"));
    }
    return decodeText(content);
}

void requireWritable(const fs::path& path) {
    within(printable(path.string()), [&] {
        std::error_code ignored;
        if (fs::is_directory(path, ignored))
            throw InputError("cannot write: it is a folder");
        const fs::path place =
            fs::exists(path, ignored) ? path : fs::absolute(path, ignored).parent_path();
        if (::access(place.c_str(), W_OK) != 0)
            failWithErrno("write");
    });
}

void writeFile(const fs::path& path, std::string_view content, FileAccess access) {
    within(printable(path.string()), [&] { replaceFile(path, content, access); });
}

} // namespace edhoc
