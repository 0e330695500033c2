#pragma once

#include <lenz/sdk/table.hpp>

namespace lenz {

/// A text file that is no single table, but counts, settings and rows in turn. Any separator parts its cells, so none
/// is empty, and a line may end in a comment.
class Records {
public:
    struct Record {
        int line;
        tokens::Row cells;
        bool comment;

        [[nodiscard]] bool startsWithNumber() const { return !cells.empty() && tokens::holdsNumber(cells[0]); }
        /// Whether it is one number, perhaps with words after it.
        [[nodiscard]] bool isSetting() const;
        /// In lower case, with single spaces.
        [[nodiscard]] std::string text() const;
    };

    explicit Records(const std::filesystem::path& file) : Records(file.string(), tokens::filledLines(file)) {}
    Records(std::string source, std::vector<tokens::Line> lines);

    /// The first of a file's records, to recognize a format by.
    [[nodiscard]] static Records opening(const std::filesystem::path& file);

    [[nodiscard]] const std::string& source() const { return source_; }

    /// The next record that is no comment, which stays the next. Null at the end.
    [[nodiscard]] const Record* peek() const;
    /// Passes all that do not start with a number, comments included, and gives them.
    std::vector<Record> skipWords();

    // Each of these takes the next record or records. `what` names them in an error.

    const Record& take(const std::string& what);
    double setting(const std::string& what);
    int count(const std::string& what);
    /// Rows of one width. `header` may be empty.
    [[nodiscard]] TextTable table(int rows, const std::string& what, tokens::Row header = {});

    /// At the record that was last taken.
    [[nodiscard]] InputError error(const std::string& message) const;

private:
    std::string source_;
    std::vector<Record> records_;
    std::size_t next_ = 0;
    int line_ = 1;
};

} // namespace lenz
