#include "engine/base/files.h"

#include "engine/base/input_error.h"
#include "engine/base/text.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

namespace edhoc {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void failWithErrno(std::string_view verb) {
    throw InputError(cat("cannot ", verb, ": ", std::generic_category().message(errno)));
}

class InputDescriptor {
public:
    explicit InputDescriptor(const fs::path& path)
        : number_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
        if (number_ < 0)
            failWithErrno("read");
    }
    InputDescriptor(const InputDescriptor&) = delete;
    InputDescriptor& operator=(const InputDescriptor&) = delete;
    ~InputDescriptor() { ::close(number_); }

    [[nodiscard]] int number() const { return number_; }

private:
    int number_;
};

[[noreturn]] void failToWrite(const fs::path& path) {
    const std::string cause = std::generic_category().message(errno);
    throw InputError(cat(printable(path.string()), ": cannot write: ", cause));
}

/// Where writing to the path ends up, also through a link whose target does not exist yet.
fs::path destinationOf(const fs::path& path) {
    constexpr int maxLinks = 40;
    std::error_code ignored;
    fs::path place = fs::absolute(path, ignored);
    for (int links = 0; links < maxLinks && fs::is_symlink(place, ignored); ++links)
        place = place.parent_path() / fs::read_symlink(place, ignored);
    return place;
}

/// Equal for all names of one file: its inode, or else its folder's and the name that it will get.
struct FileIdentity {
    dev_t device = 0;
    ino_t inode = 0;
    fs::path name = {};

    bool operator==(const FileIdentity&) const = default;
};

/// Empty for a pipe, a terminal or the like, where one use destroys nothing of another.
std::optional<FileIdentity> identityOf(const FileUse& use) {
    struct stat status = {};
    if (!use.path)
        return std::nullopt;
    if (::stat(use.path->c_str(), &status) == 0)
        return S_ISREG(status.st_mode) ? std::optional(FileIdentity{status.st_dev, status.st_ino})
                                       : std::nullopt;
    const fs::path place = destinationOf(*use.path);
    if (::stat(place.parent_path().c_str(), &status) != 0)
        return std::nullopt;
    return FileIdentity{status.st_dev, status.st_ino, place.filename()};
}

/// By the first lines of what `keygen` writes, with which no other output begins.
bool isKeyFile(const fs::path& path) {
    constexpr std::array<std::string_view, 5> openings{
        "# A private key and its credential", "# A public credential", "/* An EDHOC identity",
        "-----BEGIN ", "\xa3\x01\x02\x20\x01\x23"};
    std::string head(512, '\0');
    std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
    return std::ranges::any_of(openings, [&](auto opening) { return head.starts_with(opening); }) ||
           head.find(R"(": {"edhoc-oscore": {)") != std::string::npos;
}

void checkWritable(const fs::path& path) {
    using enum fs::perms;
    std::error_code ignored;
    const fs::file_status old = fs::status(path, ignored);
    if (fs::is_directory(old))
        throw InputError("cannot write: it is a folder");
    if (fs::exists(old) && ::access(path.c_str(), W_OK) != 0)
        failWithErrno("write");
    if (fs::exists(old) && !fs::is_regular_file(old))
        return;
    // The system would let root do it.
    if (fs::exists(old) && (old.permissions() & (owner_write | group_write | others_write)) == none)
        throw InputError("cannot write: Permission denied");
    if (fs::exists(old) && isKeyFile(path))
        throw InputError("it is a key file, and keys are never overwritten");
    // The new content is made beside the old.
    if (::access((destinationOf(path).parent_path() / ".").c_str(), W_OK) != 0)
        failWithErrno("write");
}

} // namespace

std::string readTextFile(const fs::path& path) {
    const InputDescriptor file(path);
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
    within(printable(path.string()), [&] { checkWritable(path); });
}

FileUse standardInput() {
    return {"standard input", "/dev/stdin"};
}

FileUse standardOutput() {
    return {"standard output", "/dev/stdout"};
}

void requireSafeOutputs(const std::vector<FileUse>& inputs, const std::vector<FileUse>& outputs) {
    const auto isStream = [](const FileUse& use) { return use.role == standardOutput().role; };
    std::vector<std::pair<const FileUse*, std::optional<FileIdentity>>> taken;
    taken.reserve(inputs.size() + outputs.size());
    for (const FileUse& input : inputs)
        taken.emplace_back(&input, identityOf(input));
    for (const FileUse& output : outputs) {
        const std::optional<FileIdentity> identity = identityOf(output);
        for (const auto& [other, its] : taken)
            if (identity && identity == its)
                throw InputError(cat(printable((isStream(output) ? *other : output).path->string()),
                                     ": ", output.role, " and ", other->role,
                                     " are the same file, so one would be lost"));
        taken.emplace_back(&output, identity);
    }
    for (const FileUse& output : outputs)
        if (output.path && !isStream(output))
            requireWritable(*output.path);
}

OutputFile::OutputFile(fs::path path, FileAccess access) : path_(std::move(path)) {
    requireWritable(path_);
    std::error_code ignored;
    const fs::file_status old = fs::status(path_, ignored);
    if (fs::exists(old) && !fs::is_regular_file(old)) {
        // A pipe or a terminal must be written to, not renamed over.
        descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    } else {
        const mode_t usual = fs::exists(old) ? static_cast<mode_t>(old.permissions()) : 0666;
        temporary_ = cat(destinationOf(path_).string(), ".", ::getpid(), ".tmp");
        descriptor_ = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                             access == FileAccess::OwnerOnly ? 0600 : usual);
    }
    if (descriptor_ < 0)
        failToWrite(path_);
}

OutputFile::~OutputFile() {
    ::close(descriptor_);
    if (!temporary_.empty())
        ::unlink(temporary_.c_str());
}

void OutputFile::append(std::string_view content) {
    while (!content.empty()) {
        const ssize_t written = ::write(descriptor_, content.data(), content.size());
        if (written >= 0)
            content.remove_prefix(static_cast<std::size_t>(written));
        else if (errno != EINTR)
            failToWrite(path_);
    }
}

void OutputFile::commit() {
    if (!temporary_.empty() && (::fsync(descriptor_) != 0 ||
                                ::rename(temporary_.c_str(), destinationOf(path_).c_str()) != 0))
        failToWrite(path_);
    temporary_.clear();
}

void writeFile(const fs::path& path, std::string_view content, FileAccess access) {
    OutputFile file(path, access);
    file.append(content);
    file.commit();
}

} // namespace edhoc
