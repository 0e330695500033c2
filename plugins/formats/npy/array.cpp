#include "array.hpp"

#include <lenz/error.hpp>
#include <lenz/limits.hpp>
#include <lenz/sdk/tokens.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>
#include <ranges>

namespace lenz::npy {
namespace {

static_assert(std::endian::native == std::endian::little);

template <class Number> double load(const char* bytes, bool bigEndian) {
    std::array<char, sizeof(Number)> own{};
    std::copy_n(bytes, own.size(), own.begin());
    if (bigEndian) std::ranges::reverse(own);
    return static_cast<double>(std::bit_cast<Number>(own));
}

struct Type {
    double (*load)(const char*, bool);
    std::size_t size; ///< Of a number, or of each of its parts.
};

template <class Number> constexpr Type typeOf{load<Number>, sizeof(Number)};

const std::map<std::string, Type> types{
    {"f4", typeOf<float>},         {"f8", typeOf<double>},        {"c8", typeOf<float>},
    {"c16", typeOf<double>},       {"i1", typeOf<std::int8_t>},   {"i2", typeOf<std::int16_t>},
    {"i4", typeOf<std::int32_t>},  {"i8", typeOf<std::int64_t>},  {"u1", typeOf<std::uint8_t>},
    {"u2", typeOf<std::uint16_t>}, {"u4", typeOf<std::uint32_t>}, {"u8", typeOf<std::uint64_t>}};

/// The header is a Python dictionary. This gives what stands between a key and the first of `ends`, without quotes.
std::string entry(std::string header, const std::string& key, const char* ends) {
    std::erase_if(header, [](char c) { return c == ' ' || c == '\'' || c == '"'; });
    const std::size_t found = header.find(key + ':');
    if (found == std::string::npos) return "";
    const std::size_t start = found + key.size() + 1;
    return header.substr(start, header.find_first_of(ends, start) - start);
}

std::vector<Index> shapeOf(const std::string& header, const std::string& source) {
    const std::string text = entry(header, "shape", ")");
    if (!text.starts_with('(')) throw InputError(source + ": its header gives no shape.");
    std::vector<Index> shape;
    double count = 1;
    for (std::string cell : tokens::splitCells(text.substr(1), ',')) {
        std::erase(cell, 'L'); // Of Python 2.
        if (cell.empty()) continue;
        shape.push_back(tokens::parseCount(cell).value_or(0));
        if (shape.back() == 0 || shape.size() > 32) throw InputError(source + ": its array is empty, or misshapen.");
        limits::check(source, count *= static_cast<double>(shape.back()), limits::values);
    }
    return shape;
}

/// Where an element lies if the first index runs fastest.
Index inFortranOrder(Index position, const std::vector<Index>& shape) {
    Index place = 0;
    for (const Index extent : shape | std::views::reverse) {
        place = place * extent + position % extent;
        position /= extent;
    }
    return place;
}

} // namespace

Array decode(std::string_view bytes, const std::string& source) {
    if (bytes.size() < 12 || !bytes.starts_with(magic)) throw InputError(source + ": this is no .npy file.");
    const bool shortLength = bytes[6] == 1;
    const std::size_t start = shortLength ? 10 : 12;
    const auto length =
        static_cast<std::size_t>((shortLength ? load<std::uint16_t> : load<std::uint32_t>)(&bytes[8], false));
    if (length > bytes.size() - start) throw InputError(source + ": the file is cut short, inside its header.");
    const std::string header(bytes.substr(start, length));
    bytes.remove_prefix(start + length);

    const std::string description = entry(header, "descr", ",}");
    const auto type = types.find(description.empty() ? "" : description.substr(1));
    if (type == types.end())
        throw InputError(source + ": its array must hold plain numbers, and not objects, records or text.");
    Array array{.shape = shapeOf(header, source), .complex = type->first.starts_with('c')};
    Index count = 1;
    for (const Index extent : array.shape) count *= extent;
    const auto [loadPart, size] = type->second;
    const std::size_t stride = array.complex ? 2 * size : size;
    if (bytes.size() != count * stride) {
        throw InputError(fmt::format("{}: its header announces {} bytes of numbers, but {} follow.", source,
                                     count * stride, bytes.size()));
    }
    const bool fortran = entry(header, "fortran_order", ",}") == "True";
    const bool bigEndian = description[0] == '>';
    array.values.resize(count);
    for (Index i = 0; i < count; ++i) {
        const char* number = &bytes[(fortran ? inFortranOrder(i, array.shape) : i) * stride];
        array.values[i] = {loadPart(number, bigEndian), array.complex ? loadPart(number + size, bigEndian) : 0};
    }
    return array;
}

std::string headerOf(const char* type, bool byColumns, Index rows, std::optional<Index> columns) {
    std::string header = fmt::format("{{'descr': '<{}', 'fortran_order': {}, 'shape': ({},{}), }}", type,
                                     byColumns ? "True" : "False", rows, columns ? fmt::format(" {}", *columns) : "");
    header.resize(117, ' '); // The numbers begin at a multiple of 64.
    return std::string(magic) + std::string{1, 0, 118, 0} + header + '\n';
}

template <class Scalar> std::string encode(const DenseMatrix<Scalar>& matrix) {
    const char* type = std::is_same_v<Scalar, int> ? "i4" : std::is_same_v<Scalar, double> ? "f8" : "c16";
    std::string bytes =
        headerOf(type, true, matrix.rows(), matrix.cols() == 1 ? std::nullopt : std::optional(matrix.cols()));
    return bytes.append(reinterpret_cast<const char*>(matrix.data()), matrix.size() * sizeof(Scalar));
}

template std::string encode(const Matrix&);
template std::string encode(const ComplexMatrix&);
template std::string encode(const IndexMatrix&);

} // namespace lenz::npy
