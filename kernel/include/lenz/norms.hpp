#pragma once

#include <lenz/sparse.hpp>

namespace lenz {

/// Σ √(|z_g|² + smoothing_g²) over groups g of the entries of z = map · x − offset, as in total variation.
struct NormSum {
    SparseMatrix map;
    SparseMatrix groups; ///< A row for each group, with a 1 for each of its entries.
    Vector smoothing;
    Vector offset; ///< A regularizer leaves it empty, since its x is a deviation.
};

/// The capability of a regularizer, or of a problem, whose penalty has parts that are sums of norms.
class HasNorms {
public:
    virtual ~HasNorms() = default;

    /// Each adds mapᵀ · map / √(…) to the curvature, group by group.
    [[nodiscard]] virtual std::vector<NormSum> norms() const = 0;
};

/// None if it lacks the capability.
template <class Penalized> [[nodiscard]] std::vector<NormSum> normsOf(const Penalized& penalized) {
    const auto* capable = dynamic_cast<const HasNorms*>(&penalized);
    return capable != nullptr ? capable->norms() : std::vector<NormSum>();
}

} // namespace lenz
