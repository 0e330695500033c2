#pragma once

#include <lenz/algebra.hpp>
#include <lenz/error.hpp>

#include <filesystem>
#include <optional>

namespace lenz {

/// A text table as people save it. Cells are parted by commas, semicolons, tabs or spaces, and may be quoted. Blank
/// rows, comments (#, % or //) and titles above the header are skipped. Where commas do not part cells, they are
/// decimal marks.
class TextTable {
public:
    struct Unit {
        std::string base;  ///< The SI unit, or "°". Empty if none is stated.
        double factor = 1; ///< To that unit.
    };

    explicit TextTable(const std::filesystem::path& file);

    /// In lower case, without the unit. Empty if the table has no header.
    [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
    [[nodiscard]] std::optional<std::size_t> column(std::string_view name) const;
    [[nodiscard]] std::size_t width() const { return rows_.front().size(); }
    [[nodiscard]] const std::vector<int>& lines() const { return lines_; }

    /// Whether any cell of the column is a number.
    [[nodiscard]] bool isNumeric(std::size_t column) const;

    [[nodiscard]] Unit unit(std::size_t column) const;

    /// A column in SI units: a header such as "value (mV)" or "position [mm]" scales it.
    /// Empty cells and "NaN" are NaN; other text is an error.
    [[nodiscard]] Vector numbers(std::size_t column) const;

    /// As `numbers`, but the column must exist and no cell may be missing.
    [[nodiscard]] Vector required(std::string_view name) const;

    [[nodiscard]] InputError error(std::size_t row, std::size_t column, const std::string& message) const;

private:
    std::string source_;
    std::vector<std::string> header_;
    std::vector<std::string> units_;
    std::vector<std::vector<std::string>> rows_;
    std::vector<int> lines_;
};

} // namespace lenz
