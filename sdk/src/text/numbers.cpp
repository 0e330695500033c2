#include <lenz/sdk/tokens.hpp>

#include <algorithm>
#include <charconv>

namespace lenz::tokens {
namespace {

constexpr double missing = std::numeric_limits<double>::quiet_NaN();

bool isDigit(char c) { return c >= '0' && c <= '9'; }

/// Takes the groups of thousands out of "1,234.5", "1.234,5" and "1'234". Alone, a comma is a decimal mark.
void settleMarks(std::string& cell) {
    const std::size_t last = cell.find_last_of(",.");
    const std::size_t first = cell.find_first_of(",.' ");
    if (first == std::string::npos) return;
    const char group = cell[first];
    const std::size_t end = last != std::string::npos && cell[last] != group ? last : cell.size();
    bool grouped = (first != last || group == '\'' || group == ' ') && first > 0 && isDigit(cell[first - 1]) &&
                   first <= (isDigit(cell[0]) ? 3U : 4U) && cell.find('0') != cell.find_first_not_of("+-") &&
                   (end - first) % 4 == 0;
    for (std::size_t i = first; grouped && i < end; ++i)
        grouped = (i - first) % 4 == 0 ? cell[i] == group : isDigit(cell[i]);
    if (grouped) std::erase(cell, group);
    std::ranges::replace(cell, ',', '.');
}

} // namespace

std::optional<double> parseNumber(std::string cell) {
    settleMarks(cell);
    const char* end = cell.data() + cell.size();
    const char* start = cell.data() + (cell.starts_with('+') && !cell.starts_with("+-") ? 1 : 0);
    double value = 0;
    std::from_chars_result result = std::from_chars(start, end, value);
    if (result.ec == std::errc() && (*result.ptr == 'D' || *result.ptr == 'd')) { // Fortran's exponent.
        cell[result.ptr - cell.data()] = 'e';
        result = std::from_chars(start, end, value);
    }
    if (result.ec == std::errc() && result.ptr == end) return value;
    const std::string word = lowered(cell);
    if (word.empty() || word == "na" || word == "n/a" || word == "#n/a" || word == "null") return missing;
    return std::nullopt;
}

std::optional<Complex> parseComplex(std::string cell) {
    if (const std::optional<double> real = parseNumber(cell)) return *real;
    std::erase(cell, ' ');
    if (cell.starts_with('(') && cell.ends_with(')')) cell = cell.substr(1, cell.size() - 2);
    if (cell.size() < 2 || std::string_view("ijIJ").find(cell.back()) == std::string::npos) return std::nullopt;
    cell.pop_back();
    std::size_t sign = cell.find_last_of("+-");
    if (sign != std::string::npos && sign > 0 && (cell[sign - 1] == 'e' || cell[sign - 1] == 'E'))
        sign = cell.find_last_of("+-", sign - 1);
    if (sign == std::string::npos) sign = 0;
    // NumPy may write "1+-2j".
    const std::string first = cell.substr(0, sign > 0 && cell[sign - 1] == '+' ? sign - 1 : sign);
    std::string second = cell.substr(sign);
    if (second == "+" || second == "-") second += '1'; // As a spreadsheet writes "3+i".
    const std::optional<double> real = first.empty() ? 0 : parseNumber(first);
    const std::optional<double> imaginary = parseNumber(second);
    if (!real || !imaginary) return std::nullopt;
    return Complex(*real, *imaginary);
}

std::optional<int> parseCount(const std::string& cell) {
    const double value = parseNumber(cell).value_or(missing);
    if (value >= 0 && value <= 1e9 && value == std::floor(value)) return static_cast<int>(value);
    return std::nullopt;
}

bool holdsNumber(const std::string& cell) { return !std::isnan(parseComplex(cell).value_or(missing).real()); }

} // namespace lenz::tokens
