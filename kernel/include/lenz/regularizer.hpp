#pragma once

#include <lenz/parameters.hpp>
#include <lenz/sparse.hpp>

#include <functional>

namespace lenz {

struct Penalty {
    double value = 0;
    Vector gradient;
    SparseMatrix curvature; ///< Symmetric and positive semidefinite, with both triangles stored.
};

class Registry;

struct RegularizerContext {
    const Registry& registry;
    /// The unknowns to penalize. Each image block has an instance of its own.
    const Block& unknowns;
    /// The norm of each unknown's column of the whitened Jacobian at the start. This solves the model: keep a copy and
    /// call it when first evaluating.
    std::function<Vector()> sensitivities;
};

/// A penalty on the unknowns that says which solutions are plausible. A method minimizes ½ misfit + weight · value.
class Regularizer {
public:
    static constexpr std::string_view kind = "regularizer";
    using Context = RegularizerContext;

    static std::vector<Option> sharedOptions() {
        return {option::either("weight", "Against the misfit, or the rule that chooses it; by default, discrepancy.",
                               {option::number("weight", "", "").positive(),
                                option::choice("weight", "", {"discrepancy", "l-curve", "gcv"})})
                    .optional()};
    }

    virtual ~Regularizer() = default;

    /// `deviation` is the unknowns less the prior mean, by default the background. Safe to call concurrently.
    [[nodiscard]] virtual Penalty evaluate(ConstVectorView deviation) const = 0;
};

} // namespace lenz
