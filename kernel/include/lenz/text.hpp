#pragma once

#include <filesystem>
#include <string>

namespace lenz {

/// A file's bytes, at most `limit` of them. Throws InputError if it cannot be read, or exceeds `limits::fileBytes`.
[[nodiscard]] std::string readBytes(const std::filesystem::path& file, std::size_t limit = std::string::npos);

/// A text file as UTF-8 with "\n" line ends. It may be stored as UTF-8, UTF-16, UTF-32 or Windows-1252.
[[nodiscard]] std::string readText(const std::filesystem::path& file);

/// As `readText`, for bytes in memory. `source` names them in an error.
[[nodiscard]] std::string decodeText(const std::string& bytes, const std::string& source);

} // namespace lenz
