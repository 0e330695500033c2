#include <lenz/sdk/markup.hpp>

namespace lenz {

std::string base64(std::string_view bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const std::size_t groups = (bytes.size() + 2) / 3;
    const auto byte = [&](std::size_t i) {
        return i < bytes.size() ? unsigned{static_cast<unsigned char>(bytes[i])} : 0;
    };
    std::string text(4 * groups, '=');
    char* next = text.data();
    for (std::size_t first = 0; first < bytes.size(); first += 3) {
        const unsigned bits = byte(first) << 16U | byte(first + 1) << 8U | byte(first + 2);
#pragma GCC unroll 4
        for (const unsigned shift : {18U, 12U, 6U, 0U}) *next++ = digits[(bits >> shift) & 63U];
    }
    const std::size_t padding = 3 * groups - bytes.size();
    text.replace(text.size() - padding, padding, padding, '=');
    return text;
}

std::string escapeMarkup(std::string_view text) {
    std::string escaped;
    for (const char c : text) {
        switch (c) {
        case '&': escaped += "&amp;"; break;
        case '<': escaped += "&lt;"; break;
        case '>': escaped += "&gt;"; break;
        case '"': escaped += "&quot;"; break;
        case '\'': escaped += "&#39;"; break;
        case '\t':
        case '\n': escaped += c; break;
        // XML cannot hold other control characters at all.
        default: escaped += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
        }
    }
    return escaped;
}

} // namespace lenz
