#pragma once

#include <lenz/algebra.hpp>
#include <lenz/error.hpp>

#include <matio.h>

#include <filesystem>
#include <memory>
#include <vector>

namespace lenz::matlab {

using Variable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;

/// matio's own log handler aborts.
void keepLogQuiet();

/// The numeric arrays of a MAT file. All methods throw InputError.
class File {
public:
    explicit File(const std::filesystem::path& path);

    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

    [[nodiscard]] bool has(const std::string& name) const;
    [[nodiscard]] bool isStructure(const std::string& name) const;

    /// Of more than two dimensions, the last counts the columns. "a.b" is a field of a structure.
    [[nodiscard]] ComplexMatrix matrix(const std::string& name) const;
    /// Of ASCII characters.
    [[nodiscard]] std::string text(const std::string& name) const;

private:
    [[nodiscard]] Variable describe(const std::string& name) const;
    /// Reads the values, and gives their number.
    Index load(matvar_t& variable, const std::string& name) const;
    [[nodiscard]] InputError fault(const std::string& name, const std::string& cause) const;

    std::string source_;
    std::unique_ptr<mat_t, decltype(&Mat_Close)> file_;
    std::vector<std::string> names_;
};

} // namespace lenz::matlab
