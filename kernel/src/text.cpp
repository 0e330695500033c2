#include <lenz/error.hpp>
#include <lenz/limits.hpp>
#include <lenz/text.hpp>

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <optional>

namespace lenz {
namespace {

std::optional<std::string> toUtf8(std::string bytes, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
    std::string text(3 * bytes.size(), '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t inLeft = bytes.size();
    std::size_t outLeft = text.size();
    iconv(converter, &in, &inLeft, &out, &outLeft);
    iconv_close(converter);
    if (inLeft != 0) return std::nullopt;
    text.resize(text.size() - outLeft);
    return text;
}

/// From the byte-order mark or, without one, from the zero bytes of a first character that is ASCII.
const char* apparentEncoding(std::string_view bytes) {
    using namespace std::string_view_literals;
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0')) return "UTF-16LE";
    if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return "UTF-16BE";
    return "UTF-8";
}

} // namespace

std::string readBytes(const std::filesystem::path& file, std::size_t limit) {
    if (std::filesystem::is_directory(file)) throw InputError(file.string() + ": this is a folder, not a file.");
    std::ifstream stream(file, std::ios::binary);
    if (!stream) {
        throw InputError(fmt::format("{}: cannot be read: {}.", file.string(), std::generic_category().message(errno)));
    }
    std::error_code unknown; // A pipe has no size.
    if (const auto size = file_size(file, unknown); !unknown && limit > size)
        limits::check(file.string(), static_cast<double>(size), limits::fileBytes);
    std::string bytes;
    std::array<char, 1 << 16> chunk{};
    while (stream && bytes.size() < limit) {
        stream.read(chunk.data(), static_cast<std::streamsize>(std::min(chunk.size(), limit - bytes.size())));
        bytes.append(chunk.data(), stream.gcount());
        limits::check(file.string(), static_cast<double>(bytes.size()), limits::fileBytes);
    }
    if (stream.bad()) throw InputError(file.string() + ": reading failed.");
    return bytes;
}

std::string readText(const std::filesystem::path& file) { return decodeText(readBytes(file), file.string()); }

std::string decodeText(const std::string& bytes, const std::string& source) {
    const auto isPlain = [](unsigned char c) { return c > 0 && c < 0x80 && c != '\r'; };
    if (std::ranges::all_of(bytes, isPlain)) return bytes;
    std::optional<std::string> decoded = toUtf8(bytes, apparentEncoding(bytes));
    if (!decoded) decoded = toUtf8(bytes, "WINDOWS-1252");
    if (!decoded) decoded = toUtf8(bytes, "ISO-8859-1");
    if (!decoded || decoded->find('\0') != std::string::npos) {
        throw InputError(source + ": this is not a text file.");
    }
    const std::string_view raw = *decoded;
    std::string text;
    text.reserve(raw.size());
    for (std::size_t i = raw.starts_with("\xEF\xBB\xBF") ? 3 : 0; i < raw.size(); ++i) {
        if (raw[i] == '\r' && i + 1 < raw.size() && raw[i + 1] == '\n') continue;
        text += raw[i] == '\r' ? '\n' : raw[i];
    }
    return text;
}

} // namespace lenz
