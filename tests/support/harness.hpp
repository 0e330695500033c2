#pragma once

#include <lenz/runner/pipeline.hpp>

#include <doctest/doctest.h>

namespace lenz::test {

using Settings = std::vector<std::string>;

inline Settings operator+(Settings first, const Settings& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// Equal to what lies within this fraction of the value. A bare doctest::Approx allows that fraction of 1 on top.
inline doctest::Approx within(double value, double tolerance) {
    return doctest::Approx(value).scale(0).epsilon(tolerance);
}

/// The built plugins, and any types that a test adds.
Registry& registry();

/// Paths in the source tree, the build tree and the folder of shared data, which may be absent.
std::filesystem::path sourcePath(const std::string& relative);
std::filesystem::path buildPath(const std::string& relative);
std::filesystem::path sharedPath(const std::string& relative);

Pipeline pipeline(const std::string& json, const Settings& settings = {});
/// A file of configs/.
Pipeline config(const std::string& name, const Settings& settings = {});

/// A file of tests/reference/.
Json reference(const std::string& name);
/// A list of numbers, or of [re, im].
ComplexVector complexList(const Json& list);

/// The largest difference, over the largest wanted value.
double relativeError(const ComplexMatrix& found, const ComplexMatrix& wanted);

/// The values of a method's or the truth's block, and a figure among quantities.
Vector valuesOf(const State& state, const std::string& block);
template <class Value> Value valueIn(const Quantities& quantities, const std::string& name) {
    for (const Quantity& quantity : quantities) {
        if (quantity.name == name) return std::get<Value>(quantity.value);
    }
    throw std::runtime_error("there is no quantity " + name);
}
inline double numberIn(const Quantities& quantities, const std::string& name) {
    return valueIn<double>(quantities, name);
}

/// Throws if there is none.
State truthOf(const Results& results);

/// The value of a state's image at a point.
double imageAt(const State& state, const std::vector<double>& point);

/// The message of the InputError that `action` throws; empty if it throws none.
std::string inputError(const std::function<void()>& action);
/// That of checking a pipeline.
std::string checkError(const std::string& json, const Settings& settings = {});

/// The largest relative error of a model's exact derivative: against central differences along random directions, and
/// between its dense matrix, its product and its transposed product.
double derivativeError(const ForwardModel& model, const Vector& parameters, double step = 1e-5);

/// A folder that is removed with its contents.
class Scratch {
public:
    Scratch();
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    /// Gives the file's path.
    std::string write(const std::string& name, const std::string& content) const;
    std::string operator/(const std::string& name) const { return path_ / name; }

private:
    std::filesystem::path path_;
};

struct Finished {
    int status; ///< The exit status, or 128 plus a signal's number.
    std::string output;
    std::string errors;
};

Finished runProgram(const std::vector<std::string>& command);
Finished runLenz(std::vector<std::string> arguments);
/// Runs a script of tests/, which must succeed, and gives what it prints.
std::string runPython(const std::string& script, const std::vector<std::string>& arguments);

} // namespace lenz::test

/// Checks that a text, such as an error message, has a part.
#define CHECK_CONTAINS(text, part)                                                                                     \
    CHECK(doctest::String(std::string(text).c_str()) == doctest::Contains(std::string(part).c_str()))
