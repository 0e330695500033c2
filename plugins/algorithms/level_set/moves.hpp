#pragma once

#include "descent.hpp"

// Changes of topology that no small step leads to.

namespace lenz::level_set {

/// An object of a phase, or a hole in it.
struct Region {
    std::size_t phase;
    std::vector<int> nodes;
    double size;
    bool hole;
};

/// From the smallest on. The largest part of what a phase leaves is no hole.
[[nodiscard]] std::vector<Region> regionsIn(const Domain& domain, const Partition& partition);

/// Proposals with an object cut at its neck or, if it is long and has none, across its middle.
[[nodiscard]] std::vector<Partition> splits(const Domain& domain, const Partition& partition);

/// Proposals with a ball of a phase, or of the background, where the topological derivative promises most, if that is
/// more energy than `cost`. The present surfaces, values and nuisances are taken to give way to it.
[[nodiscard]] std::vector<Partition> nucleations(const Descent& descent, const Fit& fit, double cost);

/// Tries to insert, remove, split and exchange objects, with all else fitted to each proposal. A new surface must gain
/// `cost`, and one that is removed may lose as much.
class TopologySearch {
public:
    TopologySearch(const Descent& descent, double cost) : descent_(descent), cost_(cost) {}

    /// Makes the first move that pays. If there is none, the fit may still gain a little from a trial that found its
    /// way back.
    [[nodiscard]] bool advance(Fit& fit);

private:
    [[nodiscard]] bool tryEach(const std::vector<Partition>& proposals, double cost, Fit& fit) const;

    const Descent& descent_;
    double cost_;
    /// The energy before the last split, to which a removal must not lead back.
    double unsplit_ = std::numeric_limits<double>::infinity();
};

} // namespace lenz::level_set
