#pragma once

#include <lenz/algebra.hpp>

#include <matio.h>

#include <filesystem>
#include <memory>
#include <vector>

namespace lenz::matlab {

/// The numeric arrays of a MAT file. All methods throw InputError.
class File {
public:
    explicit File(const std::filesystem::path& path);

    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

    /// Dimensions past the second run on as further columns.
    [[nodiscard]] ComplexMatrix matrix(const std::string& name) const;

private:
    std::string source_;
    std::unique_ptr<mat_t, decltype(&Mat_Close)> file_;
    std::vector<std::string> names_;
};

} // namespace lenz::matlab
