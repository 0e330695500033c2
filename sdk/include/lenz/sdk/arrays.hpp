#pragma once

#include <lenz/results.hpp>

namespace lenz {

/// A result as plain arrays, for programs that know nothing of Lenz. Names are fit for files and for variables.
struct ResultArrays {
    std::filesystem::path name; ///< "truth", or "smooth/image".
    /// Parameters and maps as columns, "nodes" and "points" with a row for each, and the state's own arrays.
    std::map<std::string, Matrix> numbers;
    IndexMatrix cells; ///< A row of nodes, from 0, for each value of the image. Empty if there is no image.
};

/// Those of the truth, and of each method that has a result.
[[nodiscard]] std::vector<ResultArrays> arraysOf(const Results& results);

/// The name with '_' for all but letters and digits, and with a letter first.
[[nodiscard]] std::string identifier(std::string name);

} // namespace lenz
