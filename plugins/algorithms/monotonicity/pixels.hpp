#pragma once

#include <lenz/algorithm.hpp>

namespace lenz::monotonicity {

/// 1 for each pixel that belongs to it, and 0 for the others.
using PixelSet = Vector;

/// Thrown in place of a solve once the run is cancelled.
class Cancelled : public std::exception {};

/// A problem whose image's unknowns are pixels, each either as at the start or filled with the inclusions' material.
/// It refers to the problem and the monitor.
class Pixels {
public:
    /// `filled` is the image's unknowns if all are.
    Pixels(const Problem& problem, std::size_t block, Vector filled, const Monitor& monitor)
        : problem_(problem), block_(block), filled_(std::move(filled)), monitor_(monitor) {}

    [[nodiscard]] Index count() const { return filled_.size(); }
    [[nodiscard]] const Field& field() const { return *problem_.unknowns().blocks()[block_].field; }

    /// Safe to call concurrently.
    [[nodiscard]] Iterate evaluate(const PixelSet& set) const {
        if (monitor_.cancelled()) throw Cancelled();
        Vector unknowns = problem_.start();
        auto image = problem_.unknowns().part(unknowns, block_);
        image = (set.array() > 0).select(filled_, image);
        return problem_.evaluate(unknowns);
    }

    /// Its rows for the data.
    [[nodiscard]] Vector residual(const PixelSet& set) const {
        return evaluate(set).residual.head(problem_.dataCount());
    }

private:
    const Problem& problem_;
    std::size_t block_;
    Vector filled_;
    const Monitor& monitor_;
};

[[nodiscard]] inline PixelSet flipped(PixelSet set, Index pixel) {
    set[pixel] = 1 - set[pixel];
    return set;
}

} // namespace lenz::monotonicity
