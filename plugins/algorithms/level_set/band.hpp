#pragma once

#include "partition.hpp"

#include <lenz/parametrization.hpp>

namespace lenz::level_set {

/// The changes of a partition that one step may make, as the unknowns of the image. All are 0 at the partition itself.
///
/// They are the changes of each phase's levels at the nodes near its surface, then the change of the logarithm of each
/// phase's contrast, and last that of the drift.
class Band final : public Parametrization {
public:
    /// The domain must outlive it.
    Band(const Domain& domain, Partition partition);

    Block unknowns() const override;
    Vector values(ConstVectorView unknowns) const override { return domain_.spread * drawn(unknowns); }
    SparseMatrix derivative(ConstVectorView unknowns) const override;
    Vector fit(ConstVectorView /*values*/) const override { return Vector::Zero(size()); }

    /// The values in the domain's own cells.
    [[nodiscard]] Vector drawn(ConstVectorView unknowns) const;
    [[nodiscard]] const Domain& domain() const { return domain_; }
    [[nodiscard]] const Partition& partition() const { return partition_; }
    [[nodiscard]] Partition moved(ConstVectorView unknowns) const;

    [[nodiscard]] Index size() const { return valueUnknown(partition_.phases.size()) + 1; }
    /// -1 outside the band.
    [[nodiscard]] Index levelUnknown(std::size_t phase, int node) const { return numbers_(node, phase); }
    [[nodiscard]] Index valueUnknown(std::size_t phase) const { return nodeCount_ + static_cast<Index>(phase); }
    /// The change of a level for an unknown of 1; m.
    [[nodiscard]] double length() const { return 0.1 * domain_.extent; }

    /// The matrix of the mean of x² + length² |∇x|² over the band, and of the other unknowns' squares. Damped by it, a
    /// step is smooth along the surface and alike across the band, so that the levels stay near distances.
    [[nodiscard]] SparseMatrix metric() const;
    /// How much of the longest step that is safe some unknowns take. A surface must not leave its band.
    [[nodiscard]] double stride(ConstVectorView unknowns) const;

    /// Adds `factor` times the matrix of |∇ level|² in a simplex, if all of its corners are in the phase's band.
    void addStiffness(Entries& entries, std::size_t phase, Index simplex, double factor) const;

private:
    /// Half of the band's width at a node; m.
    [[nodiscard]] double reach(int node) const;
    /// Of each cell's fraction of a phase, by the unknowns.
    [[nodiscard]] SparseMatrix fractionDerivative(std::size_t phase, const Vector& levels) const;

    const Domain& domain_;
    Partition partition_;
    double surroundings_;
    IndexMatrix numbers_; ///< Nodes by phases.
    Index nodeCount_ = 0;
};

/// The length of a level function's gradient in a simplex.
[[nodiscard]] double steepness(const Simplices& simplices, Index simplex, const Vector& levels);

} // namespace lenz::level_set
