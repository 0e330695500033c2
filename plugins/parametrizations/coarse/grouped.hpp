#pragma once

#include <lenz/parametrization.hpp>
#include <lenz/sdk/cells.hpp>

#include <functional>

namespace lenz::coarse {

/// Names the group that holds a point of a sample's cell; negative if there is none.
using Grouping = std::function<Index(Index sample, const Point& point)>;

/// Fewer unknowns than cells: each stands for a group, and a cell takes the mean of the groups that it overlaps.
/// That is added to the background's unknowns under another parametrization, so the background keeps its detail.
class Grouped : public Parametrization {
public:
    /// The option "of", which names that other one.
    [[nodiscard]] static Option innerOption();

    Grouped(const Options& options, const Context& context, const std::function<Grouping(const Field&)>& grouping);

    Block unknowns() const final;
    Vector values(ConstVectorView unknowns) const final;
    SparseMatrix derivative(ConstVectorView unknowns) const final;
    Vector fit(ConstVectorView values) const final;

private:
    Vector refine(ConstVectorView unknowns) const;

    std::shared_ptr<const Parametrization> inner_;
    Block fine_;
    SparseMatrix overlap_; ///< Samples by groups.
    std::shared_ptr<const Field> field_;
};

} // namespace lenz::coarse
