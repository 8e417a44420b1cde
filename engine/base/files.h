#pragma once

#include "engine/base/bytes.h"

#include <filesystem>
#include <string>

namespace edhoc {

enum class FileAccess { Default, OwnerOnly };

inline constexpr std::size_t maxTextFileSize = std::size_t{4} * 1024 * 1024;

/// The file as UTF-8, whichever Unicode encoding it was saved in. Throws an InputError that gives
/// the cause; the caller names the file.
std::string readTextFile(const std::filesystem::path& path);

/// Replaces the file in one step, so that a failure leaves the old content whole.
/// Throws an InputError that names the file.
void writeFile(const std::filesystem::path& path, std::string_view content,
               FileAccess access = FileAccess::Default);

/// Throws what writeFile() would, as far as that can be told without writing.
void requireWritable(const std::filesystem::path& path);

} // namespace edhoc
