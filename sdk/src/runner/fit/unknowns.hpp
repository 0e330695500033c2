#pragma once

#include <lenz/parametrization.hpp>
#include <lenz/registry.hpp>
#include <lenz/status.hpp>

namespace lenz {

/// The link from a method's unknowns to a model's parameters: a parametrization for each block that is estimated.
class Unknowns {
public:
    /// Reads the method's "estimate", "bounds" and "parametrization". Fixed blocks keep their values in `start`.
    Unknowns(const Registry& registry, const Options& method, const Layout& model, const Vector& background,
             Vector start);

    [[nodiscard]] const Layout& layout() const { return unknowns_; }
    /// The model's blocks, with the roles and bounds that they have in this method.
    [[nodiscard]] const Layout& parameterLayout() const { return parameters_; }

    /// The place of the first image among the blocks of unknowns. Throws Unsupported if there is none.
    [[nodiscard]] std::size_t image() const;
    /// The block of parameters that a block of unknowns describes.
    [[nodiscard]] std::size_t parameterBlock(std::size_t block) const { return links_[block].block; }

    /// With another parametrization for the first image, and other values for the fixed blocks.
    [[nodiscard]] Unknowns withImage(std::shared_ptr<const Parametrization> parametrization, Vector start) const;

    [[nodiscard]] Vector start() const { return fitWithinBounds(start_); }
    [[nodiscard]] Vector fitWithinBounds(const Vector& parameters) const;
    /// The unknowns that come closest to some parameters.
    [[nodiscard]] Vector fit(const Vector& parameters) const;
    [[nodiscard]] Vector fit(const Vector& parameters, std::size_t block) const;
    [[nodiscard]] Vector parameters(ConstVectorView unknowns) const;
    [[nodiscard]] SparseMatrix derivative(ConstVectorView unknowns) const;

    /// From a label for each unknown of the first image to one for each of its parameters: that of the unknown on which
    /// the parameter depends most.
    [[nodiscard]] std::vector<Label> parameterLabels(ConstVectorView unknowns, const std::vector<Label>& labels) const;

private:
    struct Link {
        std::size_t block;
        std::shared_ptr<const Parametrization> parametrization;
    };

    void layOut();

    Layout parameters_;
    Layout unknowns_;
    std::vector<Link> links_; ///< One for each block of unknowns.
    Vector start_;
};

/// `parameters`, with the blocks that `values` names replaced. A single number fills its block.
[[nodiscard]] Vector withValues(const Layout& layout, Vector parameters, const Options& values);

} // namespace lenz
