#pragma once

#include <lenz/algebra.hpp>
#include <lenz/error.hpp>
#include <lenz/sdk/tokens.hpp>

namespace lenz::ohm {

/// A count, a comment that names the columns, and that many rows.
struct Section {
    std::string source;
    std::vector<std::string> columns; ///< In lower case, without units. Empty if nothing names them.
    std::vector<std::string> units;
    std::vector<tokens::Row> rows;
    std::vector<int> lines;

    [[nodiscard]] bool has(std::string_view column) const;

    /// A column in SI units, of which `base` is the one it must have. NaN where a value is missing.
    [[nodiscard]] Vector numbers(std::string_view column, std::string_view base) const;

    [[nodiscard]] InputError error(Index row, std::string_view column, const std::string& message) const;
};

/// The sections of a file in the unified data format, one after another.
class Sections {
public:
    explicit Sections(const std::filesystem::path& file);

    [[nodiscard]] bool ended();

    /// `things` is what the rows are, for messages. A header has one of the names `keys`.
    [[nodiscard]] Section next(const char* things, const std::vector<std::string>& keys);

private:
    [[nodiscard]] tokens::Row cellsOf(const tokens::Line& line) const;

    std::string source_;
    std::vector<tokens::Line> lines_;
    char separator_ = ' ';
    std::size_t at_ = 0;
};

} // namespace lenz::ohm
