#pragma once

#include <lenz/capabilities.hpp>
#include <lenz/findings.hpp>

namespace lenz {

/// The real data that a method compared, after the transforms. Each channel has one row, or two if `complex`.
struct DataFit {
    std::string quantity;
    std::string unit;
    bool complex = false;
    Vector measured;
    Vector predicted;
    Vector errors;
};

/// What a method found, or the truth of a simulation.
struct State {
    Layout layout;
    Vector parameters; ///< Empty if a method failed before its first iterate.
    Quantities derived;
    std::vector<Plot> plots;
    std::vector<Map> maps;
    std::map<std::string, Matrix> arrays; ///< For export, by names fit for a file or a variable: "jacobian".

    /// The first image block that is a field, if there are parameters and such a block.
    [[nodiscard]] std::optional<std::size_t> imageBlock() const;
};

/// What a method took.
struct Work {
    Index solves = 0;    ///< Of the model, those for finite differences included.
    Index jacobians = 0; ///< Computed afresh.
    double seconds = 0;

    Work& operator+=(const Work& more) {
        return *this = {solves + more.solves, jacobians + more.jacobians, seconds + more.seconds};
    }
};

struct MethodResult {
    struct Step {
        int iteration;
        double chi2;
        double seconds;
    };

    std::string name;
    std::string algorithm;
    Status status = Status::Failed;
    std::string reason;
    double chi2 = std::numeric_limits<double>::quiet_NaN();
    Work work;
    std::optional<double> weight;
    std::vector<Step> history; ///< The start, then each iteration that solved the model.

    State state; ///< Blocks that the method did not estimate have the role Fixed.
    /// The parameters that describe the reference frame; otherwise the model's start.
    Vector background;
    bool fitsChange = false;
    std::vector<Label> labels;
    std::vector<Object> objects;
    Matrix covarianceFactor; ///< Of the parameters; may be empty.

    ComplexVector predicted; ///< The model's value for each row of the data.
    DataFit fit;
    Quantities details;
    Quantities metrics; ///< Against the truth.

    [[nodiscard]] int iterations() const { return history.empty() ? 0 : history.back().iteration; }
};

/// What is known of the data's soundness before any method runs.
struct Quality {
    std::vector<Omission> omissions;
    Quantities figures;
};

/// All that a run or a simulation produced.
struct Results {
    std::string title;
    Options pipeline; ///< With defaults filled in.
    std::vector<std::filesystem::path> inputs;
    std::vector<std::string> warnings;
    Dataset data;                     ///< The rows that were used, under the model's columns.
    std::optional<Dataset> reference; ///< The same rows of the reference frame.
    std::optional<Dataset> highReference;
    Quality quality;
    std::optional<State> truth;
    MeshFields fields;                 ///< After a simulation, if the model has fields.
    std::vector<MethodResult> methods; ///< Empty after a simulation.
};

/// The value to four digits, with its unit.
[[nodiscard]] std::string toText(const Quantity& quantity);

} // namespace lenz
