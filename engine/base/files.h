#pragma once

#include "engine/base/bytes.h"

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace edhoc {

enum class FileAccess { Default, OwnerOnly };

inline constexpr std::size_t maxTextFileSize = std::size_t{4} * 1024 * 1024;

/// The file as UTF-8, whichever Unicode encoding it was saved in. Throws an InputError that gives
/// the cause; the caller names the file.
std::string readTextFile(const std::filesystem::path& path);

/// Replaces the file in one step, so that a failure leaves the old content whole.
/// A write-protected file stays, and so does a key file of `keygen` or in PEM.
/// Throws an InputError that names the file.
void writeFile(const std::filesystem::path& path, std::string_view content,
               FileAccess access = FileAccess::Default);

/// The same, piece by piece. Each call throws an InputError that names the file.
class OutputFile {
public:
    explicit OutputFile(std::filesystem::path path, FileAccess access = FileAccess::Default);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    /// Without commit(), the old content stays.
    ~OutputFile();

    void append(std::string_view content);
    void commit();

private:
    std::filesystem::path path_;
    /// Empty where it is written directly, and after commit().
    std::filesystem::path temporary_;
    int descriptor_ = -1;
};

/// Throws what writeFile() would, as far as that can be told without writing.
void requireWritable(const std::filesystem::path& path);

/// A file that a job reads or writes.
struct FileUse {
    /// What it is to the user: "--keys", "the capture".
    std::string role;
    /// Absent when the user named none.
    std::optional<std::filesystem::path> path;
};

/// For inputs and outputs below. They count only where they are redirected to a file.
FileUse standardInput();
FileUse standardOutput();

/// To be called before any work. Throws an InputError if an output is also an input or another
/// output, by whatever link or spelling, or if it cannot be written.
void requireSafeOutputs(const std::vector<FileUse>& inputs, const std::vector<FileUse>& outputs);

} // namespace edhoc
