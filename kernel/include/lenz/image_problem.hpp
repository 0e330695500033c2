#pragma once

#include <lenz/parametrization.hpp>
#include <lenz/problem.hpp>

namespace lenz {

/// The capability of a problem whose image an algorithm may describe in its own way, and anew as its topology changes.
/// Ask for it with dynamic_cast. "The image" is the first block of parameters that is estimated as one.
class ImageProblem {
public:
    virtual ~ImageProblem() = default;

    /// In the model's terms, with the method's bounds. Its `start` is the background.
    [[nodiscard]] virtual const Block& image() const = 0;
    /// The image's part of some parameters.
    [[nodiscard]] virtual Vector imageIn(ConstVectorView parameters) const = 0;

    /// The values of a block of unknowns by those unknowns: the share that each has in each, at the start.
    [[nodiscard]] virtual SparseMatrix shares(std::size_t block) const = 0;

    /// The same data and nuisances, with other unknowns for the image. These take the same place among the blocks. They
    /// start at the parametrization's own `start`, from which the regularizer measures too; its weight is 1, and it may
    /// be null. The nuisances start as in `parameters`. The result refers to this problem, and solves nothing yet.
    [[nodiscard]] virtual std::unique_ptr<const Problem>
    describedBy(std::shared_ptr<const Parametrization> parametrization, std::shared_ptr<const Regularizer> regularizer,
                const Vector& parameters) const = 0;

    /// This problem's unknowns that come closest to some parameters. An algorithm's outcome is stated in these.
    [[nodiscard]] virtual Vector unknownsFor(const Vector& parameters) const = 0;
};

} // namespace lenz
