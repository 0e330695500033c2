#pragma once

#include <lenz/error.hpp>

#include <algorithm>
#include <charconv>
#include <string_view>

namespace lenz::meshing::msh {

/// Reads on through a file's bytes. Whatever is missing or malformed is an InputError.
class Cursor {
public:
    Cursor(std::string_view bytes, bool binary) : bytes_(bytes), rest_(bytes), binary_(binary) {}

    [[nodiscard]] bool binary() const { return binary_; }

    /// The rest of the line, or the next one that is not blank, without the space around it. Empty at the end.
    std::string_view line() {
        skipSpace();
        const std::string_view whole = rest_.substr(0, rest_.find('\n'));
        rest_.remove_prefix(std::min(whole.size() + 1, rest_.size()));
        return whole.substr(0, whole.find_last_not_of(" \t\r") + 1);
    }

    void skipPast(const std::string& mark) {
        const std::size_t at = rest_.find(mark);
        if (at == std::string_view::npos) throw InputError("it is cut short: " + mark + " is missing.");
        rest_.remove_prefix(at + mark.size());
    }

    /// A number that is text in any file.
    template <class Number> Number written() {
        skipSpace();
        if (rest_.starts_with('+')) rest_.remove_prefix(1);
        Number number{};
        const auto [end, fault] = std::from_chars(rest_.begin(), rest_.end(), number);
        if (fault != std::errc() || (end != rest_.end() && *end > ' '))
            throw error(std::is_integral_v<Number> ? "a whole number was expected." : "a number was expected.");
        rest_ = {end, rest_.end()};
        return number;
    }

    /// A number in the file's own encoding.
    template <class Number> Number next() {
        if (!binary_) return written<Number>();
        if (rest_.size() < sizeof(Number)) throw InputError("it is cut short.");
        Number number{};
        rest_.copy(reinterpret_cast<char*>(&number), sizeof number);
        rest_.remove_prefix(sizeof number);
        return number;
    }

    template <class Number> void skip(std::size_t count) {
        for (std::size_t i = 0; i < count; ++i) next<Number>();
    }

    /// A count that has a line of text to itself.
    std::size_t countLine() {
        const auto count = written<std::size_t>();
        skipPast("\n");
        return count;
    }

    [[nodiscard]] InputError error(const std::string& cause) const {
        const std::string_view read = bytes_.substr(0, bytes_.size() - rest_.size());
        const std::string place = binary_ ? "byte " + std::to_string(read.size())
                                          : "line " + std::to_string(std::ranges::count(read, '\n') + 1);
        return InputError(rest_.empty() ? "it is cut short." : place + ": " + cause);
    }

private:
    void skipSpace() {
        while (!rest_.empty() && static_cast<unsigned char>(rest_.front()) <= ' ') rest_.remove_prefix(1);
    }

    std::string_view bytes_;
    std::string_view rest_;
    bool binary_;
};

} // namespace lenz::meshing::msh
