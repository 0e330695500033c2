#pragma once

#include <lenz/findings.hpp>
#include <lenz/problem.hpp>
#include <lenz/quantity.hpp>

namespace lenz {

/// An algorithm's best iterate, and why it stopped.
struct Outcome {
    Status status;
    std::string reason;
    Iterate best;
    /// The regularizer's weight, as given or chosen.
    std::optional<double> weight;
    /// If the algorithm classifies: a label for each sample of the first image block, which is a field.
    std::vector<Label> labels;
    /// If the algorithm knows it: F with covariance F Fᵀ of the unknowns.
    Matrix covarianceFactor;
    Quantities details;
    std::vector<Object> objects;
    std::vector<Map> maps;
};

/// Follows an algorithm's progress.
class Monitor {
public:
    virtual ~Monitor() = default;

    /// Call it with the start and after each iteration.
    virtual void record(const Iterate& iterate) = 0;
    /// Call it instead after an iteration that did not solve the model.
    virtual void skip() {}
    [[nodiscard]] virtual bool cancelled() const = 0;
    /// Those that led to the start, if the algorithm is resumed. They count towards its limit.
    [[nodiscard]] virtual int earlierIterations() const { return 0; }
};

struct AlgorithmContext {
    const Registry& registry;
    const Problem& problem;
};

/// An inverse method, prepared for one problem. Its constructor throws Unsupported if the problem lacks what it needs,
/// and solves nothing.
class Algorithm {
public:
    static constexpr std::string_view kind = "algorithm";
    using Context = AlgorithmContext;

    virtual ~Algorithm() = default;

    [[nodiscard]] virtual Outcome run(const Problem& problem, Monitor& monitor) const = 0;

    /// Whether it can go on from any of its iterates, given as the problem's start. If not, it is resumed by running
    /// it anew.
    [[nodiscard]] virtual bool continues() const { return false; }
};

} // namespace lenz
