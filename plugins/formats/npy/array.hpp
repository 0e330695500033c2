#pragma once

#include <lenz/algebra.hpp>

#include <optional>
#include <string>
#include <vector>

namespace lenz::npy {

constexpr std::string_view magic = "\x93NUMPY";

struct Array {
    std::vector<Index> shape;
    ComplexVector values; ///< With the last index running fastest.
    bool complex = false;
};

/// Throws InputError, which begins with `source`, unless the bytes are a whole array of plain numbers.
[[nodiscard]] Array decode(std::string_view bytes, const std::string& source);

/// Of one length, whatever the shape. `type` is like "f8".
[[nodiscard]] std::string headerOf(const char* type, bool byColumns, Index rows, std::optional<Index> columns);

/// For double, Complex and int. A single column has one dimension.
template <class Scalar> [[nodiscard]] std::string encode(const DenseMatrix<Scalar>& matrix);

} // namespace lenz::npy
