#pragma once

#include <lenz/model.hpp>
#include <lenz/plot.hpp>
#include <lenz/quantity.hpp>

// What only some models offer. A model inherits those that it has, and others ask with dynamic_cast.
// A `Solution` passed in is one that the same model returned.

namespace lenz {

class Jacobian;

class Differentiable {
public:
    virtual ~Differentiable() = default;

    /// The exact derivative of the stacked data by all parameters. It may keep `solution`, and refer to the model.
    [[nodiscard]] virtual std::shared_ptr<const Jacobian>
    derivative(const std::shared_ptr<const Solution>& solution) const = 0;
};

/// A design problem, which has wanted data instead of measurements.
class HasTarget {
public:
    virtual ~HasTarget() = default;

    [[nodiscard]] virtual ComplexVector target() const = 0;
};

/// A model that was told to leave some measurements out.
class Selective {
public:
    virtual ~Selective() = default;

    /// Whether the measurement with these labels, in the order of the model's columns, is dropped on purpose.
    [[nodiscard]] virtual bool leavesOut(ConstVectorView labels) const = 0;
};

/// The end of a method or a simulation.
struct Estimate {
    const Vector& parameters;
    const Solution& solution;
    /// F with covariance F Fᵀ of the parameters, so that |Fᵀ g| is the standard error of a figure with gradient g.
    /// Empty if the method gives no covariance.
    const Matrix& covarianceFactor;
};

class HasDerived {
public:
    virtual ~HasDerived() = default;

    /// The figures that a user wants to know: a depth, a force.
    [[nodiscard]] virtual Quantities derived(const Estimate& estimate) const = 0;
};

class HasPlots {
public:
    virtual ~HasPlots() = default;

    /// `truth` is null unless the true values of these same parameters are known.
    [[nodiscard]] virtual std::vector<Plot> plots(const Estimate& estimate, const Vector* truth) const = 0;
};

/// Physical fields on a mesh, by name. Each has a column of components for each node or cell.
struct MeshFields {
    std::shared_ptr<const Mesh> mesh;
    std::vector<std::pair<std::string, Matrix>> atNodes;
    std::vector<std::pair<std::string, Matrix>> inCells;
};

class HasFields {
public:
    virtual ~HasFields() = default;

    [[nodiscard]] virtual MeshFields fields(const Solution& solution) const = 0;
};

class HasMemoryEstimate {
public:
    virtual ~HasMemoryEstimate() = default;

    /// Roughly the bytes that one solve needs.
    [[nodiscard]] virtual double memory() const = 0;
};

} // namespace lenz
