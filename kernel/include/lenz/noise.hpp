#pragma once

#include <lenz/jacobian.hpp>
#include <lenz/model.hpp>
#include <lenz/plot.hpp>
#include <lenz/quantity.hpp>

namespace lenz {

/// A kind of disturbance that enters several data at once. Its draws are independent, and of unknown size.
struct NoiseSource {
    std::string name;
    std::string unit;
    SparseMatrix effect; ///< Stacked data by draws: what a draw of 1 adds.
    /// For each draw, the sensor in which it arises, from 1. Empty if the draws belong to none.
    std::vector<int> sensors;
};

/// The capability of a model that knows where its instrument's noise enters.
class HasNoiseSources {
public:
    virtual ~HasNoiseSources() = default;

    [[nodiscard]] virtual std::vector<NoiseSource> noiseSources(const Solution& solution) const = 0;
};

/// The map W = dense · sparse under which the errors of the compared data are independent, with variance 1.
struct Whitening {
    SparseMatrix sparse;
    /// Empty for none. It has fewer rows than there are data if it drops what says nothing about the unknowns.
    Matrix dense;
    Vector errors; ///< The standard deviation of each datum, for plots.
    Quantities details;
    std::vector<Plot> plots;
};

class Registry;

struct NoiseContext {
    const Registry& registry;
    const ForwardModel& model;
    const Layout& parameters; ///< With the roles that they have in the method.
};

/// Says how the errors of the data depend on each other.
class NoiseModel {
public:
    static constexpr std::string_view kind = "noise-model";
    using Context = NoiseContext;

    /// The compared data at the method's start.
    struct Evidence {
        const Vector& parameters;
        Vector residual;                          ///< Predicted less measured.
        Vector errors;                            ///< As stated, or else a guess.
        std::shared_ptr<const Jacobian> jacobian; ///< By all parameters.
        std::vector<NoiseSource> sources;
    };

    virtual ~NoiseModel() = default;

    [[nodiscard]] virtual Whitening estimate(const Evidence& evidence) const = 0;
};

} // namespace lenz
