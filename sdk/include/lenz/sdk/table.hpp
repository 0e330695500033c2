#pragma once

#include <lenz/error.hpp>
#include <lenz/sdk/tokens.hpp>

namespace lenz {

/// A text table as people save it. Cells are parted by commas, semicolons, tabs or spaces, and may be quoted. Blank
/// rows, comments (#, % or //) and titles above the header are skipped. Where commas do not part cells, they are
/// decimal marks.
class TextTable {
public:
    using Unit = tokens::Unit;

    explicit TextTable(const std::filesystem::path& file) : TextTable(file.string(), tokens::filledLines(file)) {}
    /// `source` names the lines in messages.
    TextTable(std::string source, const std::vector<tokens::Line>& lines);
    /// Of rows that are split already, with the line of each. `header` may be empty.
    TextTable(std::string source, tokens::Row header, std::vector<tokens::Row> rows, std::vector<int> lines);

    /// The header of a file, to recognize a format by. Empty if it has none, or is no table.
    [[nodiscard]] static std::vector<std::string> headerOf(const std::filesystem::path& file);

    [[nodiscard]] const std::string& source() const { return source_; }
    /// In lower case, without the unit. Empty if the table has no header.
    [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
    [[nodiscard]] std::size_t width() const { return rows_.empty() ? header_.size() : rows_.front().size(); }
    [[nodiscard]] Index size() const { return std::ssize(rows_); }
    [[nodiscard]] const std::vector<int>& lines() const { return lines_; }

    /// An error if two columns have that name.
    [[nodiscard]] std::optional<std::size_t> column(std::string_view name) const;
    /// That of the first of these names that the table has.
    [[nodiscard]] std::optional<std::size_t> anyColumn(const std::vector<std::string>& names) const;
    /// As `anyColumn`, but an error if there is none.
    [[nodiscard]] std::size_t requiredColumn(const std::vector<std::string>& names) const;

    /// Whether any cell of the column is a number.
    [[nodiscard]] bool isNumeric(std::size_t column) const;

    [[nodiscard]] Unit unit(std::size_t column) const;

    /// A column in SI units: a header such as "value (mV)" or "position [mm]" scales it.
    /// Empty cells and "NaN" are NaN; other text is an error.
    [[nodiscard]] Vector numbers(std::size_t column) const;
    /// As above, where a stated unit must be a multiple of `usual`, which is taken if none is stated.
    [[nodiscard]] Vector numbers(std::size_t column, const Unit& usual) const;
    /// As `numbers`, and cells may be like "1+2i".
    [[nodiscard]] ComplexVector complexNumbers(std::size_t column) const;

    /// As `numbers`, but the column must exist and no cell may be missing.
    [[nodiscard]] Vector required(std::string_view name) const;
    [[nodiscard]] Vector required(std::size_t column, const Unit& usual) const;

    [[nodiscard]] InputError error(std::size_t row, std::size_t column, const std::string& message) const;

private:
    void takeHeader(tokens::Row names);
    void refuseMixedMarks(std::size_t column) const;
    [[nodiscard]] Vector complete(std::size_t column, Vector values) const;

    std::string source_;
    std::vector<std::string> header_;
    std::vector<std::string> units_;
    std::vector<tokens::Row> rows_;
    std::vector<int> lines_;
};

} // namespace lenz
