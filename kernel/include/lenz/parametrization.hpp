#pragma once

#include <lenz/parameters.hpp>
#include <lenz/sparse.hpp>

namespace lenz {

class Registry;

struct ParametrizationContext {
    const Registry& registry;
    /// The parameters to describe, with the method's bounds. Their `start` is the background.
    const Block& block;
};

/// The map from the unknowns that an algorithm sees to one block of a model's parameters.
/// Unknowns are dimensionless, and a change of 1 is a large one.
class Parametrization {
public:
    static constexpr std::string_view kind = "parametrization";
    using Context = ParametrizationContext;

    virtual ~Parametrization() = default;

    /// The unknowns' bounds and field. Their `start` stands for the background.
    [[nodiscard]] virtual Block unknowns() const = 0;

    /// Throws Infeasible for unknowns that describe nothing.
    [[nodiscard]] virtual Vector values(ConstVectorView unknowns) const = 0;
    [[nodiscard]] virtual SparseMatrix derivative(ConstVectorView unknowns) const = 0;

    /// The unknowns that come closest to `values`.
    [[nodiscard]] virtual Vector fit(ConstVectorView values) const = 0;
};

} // namespace lenz
