#include <lenz/sdk/tokens.hpp>

#include <lenz/error.hpp>
#include <lenz/text.hpp>

#include <algorithm>
#include <array>
#include <sstream>

namespace lenz::tokens {
namespace {

void replaceAll(std::string& text, std::string_view from, std::string_view to) {
    std::string result;
    std::size_t done = 0;
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
        result.append(text, done, at - done).append(to);
        done = at + from.size();
    }
    if (done > 0) text = result + text.substr(done);
}

/// The length of the mark that begins a comment, or 0. A spreadsheet's error values begin alike, but are cells.
std::size_t commentMark(std::string_view line) {
    constexpr std::array<std::string_view, 7> errors{"#N/A",  "#DIV/0!", "#VALUE!", "#REF!",
                                                     "#NUM!", "#NAME?",  "#NULL!"};
    if (std::ranges::any_of(errors, [&](std::string_view error) { return line.starts_with(error); })) return 0;
    if (line.starts_with("//")) return 2;
    return line.starts_with('#') || line.starts_with('%') ? 1 : 0;
}

/// A cell in quotes may have a few line breaks in it.
std::vector<Line> joinQuoted(std::vector<Line> lines) {
    constexpr std::ptrdiff_t mostBreaks = 10;
    const auto hasOddQuotes = [](const Line& line) { return std::ranges::count(line.text, '"') % 2 == 1; };
    std::vector<Line> joined;
    for (auto line = lines.begin(); line != lines.end(); ++line) {
        std::string& text = joined.emplace_back(std::move(*line)).text;
        if (joined.back().comment || !hasOddQuotes(joined.back())) continue;
        const std::size_t quote = text.rfind('"');
        if (quote > 0 && std::string_view(",;\t").find(text[quote - 1]) == std::string::npos) continue;
        const auto limit = line + std::min(mostBreaks + 1, lines.end() - line);
        const auto closing = std::find_if(line + 1, limit, hasOddQuotes);
        while (closing != limit && line != closing) text += ' ' + (++line)->text;
    }
    return joined;
}

std::vector<Line> linesOf(std::string text) {
    for (const auto& [typeset, plain] :
         {std::pair("\u2212", "-"), {"\u00A0", " "}, {"\u202F", " "}, {"\uFF08", "("}, {"\uFF09", ")"}})
        replaceAll(text, typeset, plain);
    for (const char* invisible : {"\u200B", "\uFEFF", "\x1A"})
        replaceAll(text, invisible, ""); // DOS ends with the last.
    std::istringstream stream(std::move(text));
    std::vector<Line> lines;
    int number = 0;
    for (std::string line; std::getline(stream, line);) {
        ++number;
        if (line.find_first_not_of(" \t,;\"") == std::string::npos) continue;
        const std::size_t start = line.find_first_not_of(" \t\""); // A spreadsheet may quote a comment.
        const std::size_t mark = commentMark(std::string_view(line).substr(start));
        if (mark > 0) line.erase(start, mark);
        lines.push_back({number, std::move(line), mark > 0});
    }
    return joinQuoted(std::move(lines));
}

} // namespace

std::string trimmed(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t");
    if (first == std::string_view::npos) return "";
    return std::string(text.substr(first, text.find_last_not_of(" \t") + 1 - first));
}

std::string lowered(std::string text) {
    for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return text;
}

std::vector<Line> filledLines(const std::filesystem::path& file) { return linesOf(readText(file)); }

std::vector<Line> openingLines(const std::filesystem::path& file) {
    constexpr std::size_t enough = 1 << 14;
    if (is_directory(file)) return {};
    const std::string bytes = readBytes(file, enough);
    std::string text;
    try {
        text = decodeText(bytes, "");
    } catch (const InputError&) {
        return {};
    }
    const auto isControl = [](unsigned char c) { return c < ' ' && c != '\t' && c != '\n'; };
    if (std::ranges::count_if(text, isControl) > 1 + std::ssize(text) / 50) return {};
    std::vector<Line> lines = linesOf(std::move(text));
    if (bytes.size() == enough && lines.size() > 1) lines.pop_back();
    return lines;
}

Row splitCells(std::string_view line, char separator) {
    Row cells(1);
    bool quoted = false;
    for (const char c : line) {
        if (c == '"') {
            quoted = !quoted;
        } else if (quoted || (c != separator && (c != '\t' || separator != ' '))) {
            cells.back() += c;
        } else if (separator != ' ' || !cells.back().empty()) {
            cells.emplace_back();
        }
    }
    for (std::string& cell : cells) cell = trimmed(cell);
    if (separator == ' ' && cells.back().empty()) cells.pop_back();
    return cells;
}

char findSeparator(const std::vector<Line>& lines) {
    const auto numbersWith = [&](char separator) {
        std::ptrdiff_t count = 0;
        for (std::size_t i = 0; i < lines.size(); i += 1 + lines.size() / 50) {
            const Row cells = lines[i].comment ? Row() : splitCells(lines[i].text, separator);
            if (cells.size() > 1) count += std::ranges::count_if(cells, holdsNumber);
        }
        return count;
    };
    const std::ptrdiff_t withSpaces = numbersWith(' ');
    const std::ptrdiff_t withCommas = numbersWith(',');
    for (const char separator : {';', '\t', '|'}) {
        if (3 * numbersWith(separator) > 2 * std::max(withSpaces, withCommas)) return separator;
    }
    return withSpaces > withCommas ? ' ' : ',';
}

Row joinBrackets(const Row& cells) {
    Row joined;
    bool open = false;
    for (const std::string& cell : cells) {
        open = !joined.empty() && (open || cell.starts_with('(') || cell.starts_with('['));
        if (open) {
            joined.back() += ' ' + cell;
        } else {
            joined.push_back(cell);
        }
        open = open && cell.find_first_of(")]") == std::string::npos;
    }
    return joined;
}

std::pair<std::string, std::string> nameAndUnit(const std::string& cell) {
    std::size_t mark = cell.find_first_of("([");
    if (const std::size_t slash = cell.find('/'); slash < mark && parseUnit(trimmed(cell.substr(slash + 1))))
        mark = slash;
    if (mark == std::string::npos) return {lowered(cell), ""};
    std::string name = lowered(cell.substr(0, mark));
    name.erase(name.find_last_not_of(" \t_") + 1);
    return {name, trimmed(cell.substr(mark + 1, cell.find_last_of(")]") - mark - 1))};
}

} // namespace lenz::tokens
