#include "moves.hpp"

#include <lenz/sdk/objects.hpp>

#include <algorithm>

namespace lenz::level_set {
namespace {

Partition without(const Region& region, Partition partition) {
    for (const int node : region.nodes) partition.phases[region.phase].levels[node] *= -1;
    return partition;
}

/// Whether each phase has as many objects and holes in both.
bool sameTopology(const Domain& domain, const Partition& first, const Partition& second) {
    const auto regionCount = [&](const Phase& phase) { return regionsOf(domain.simplices, phase.levels).size(); };
    return std::ranges::equal(first.phases, second.phases, {}, regionCount, regionCount);
}

/// Without one of the objects or holes.
std::vector<Partition> removals(const Domain& domain, const Partition& partition) {
    std::vector<Partition> results;
    for (const Region& region : regionsIn(domain, partition)) results.push_back(without(region, partition));
    return results;
}

/// With an object made of the other phase, if both lie on the same side of the background.
std::vector<Partition> exchanges(const Domain& domain, const Partition& partition) {
    const std::vector<Phase>& phases = partition.phases;
    if (phases.size() < 2 || domain.labelOf(phases[0], partition) != domain.labelOf(phases[1], partition)) return {};
    std::vector<Partition> results;
    for (const Region& region : regionsIn(domain, partition)) {
        if (region.hole) continue;
        // Outside the object, the old distances keep its surface in place.
        Vector own = phases[region.phase].levels.cwiseAbs();
        for (const int node : region.nodes) own[node] *= -1;
        Vector& other = results.emplace_back(without(region, partition)).phases[1 - region.phase].levels;
        for (Index node = 0; node < own.size(); ++node) {
            if (other[node] >= 0) other[node] = std::min(other[node], own[node]);
        }
    }
    return results;
}

} // namespace

std::vector<Region> regionsIn(const Domain& domain, const Partition& partition) {
    std::vector<Region> all;
    for (std::size_t p = 0; p < partition.phases.size(); ++p) {
        const Vector& levels = partition.phases[p].levels;
        std::vector<Region> own;
        for (const std::vector<int>& nodes : regionsOf(domain.simplices, levels))
            own.push_back({p, nodes, domain.shares(nodes).sum(), levels[nodes.front()] >= 0});
        const auto outside = std::ranges::max_element(own, {}, [](const Region& r) { return r.hole ? r.size : 0; });
        if (outside->hole) own.erase(outside);
        all.insert(all.end(), own.begin(), own.end());
    }
    std::ranges::sort(all, {}, &Region::size);
    return all;
}

bool TopologySearch::tryEach(const std::vector<Partition>& proposals, double cost, Fit& fit) const {
    constexpr double worthwhile = 1;
    for (const Partition& proposal : proposals) {
        const double goal = fit.energy - cost - worthwhile;
        std::optional<Fit> trial = descent_.attempt(proposal, fit, goal);
        if (!trial) continue;
        const bool differs = trial->energy < fit.energy - cost_ - worthwhile ||
                             !sameTopology(fit.band->domain(), trial->band->partition(), fit.band->partition());
        if (trial->energy >= (differs ? goal : fit.energy)) continue;
        fit = std::move(*trial);
        if (differs) return true;
    }
    return false;
}

bool TopologySearch::advance(Fit& fit) {
    const Domain& domain = fit.band->domain();
    if (tryEach(nucleations(descent_, fit, cost_), cost_, fit)) return true;
    if (tryEach(removals(domain, fit.band->partition()), -std::min(cost_, unsplit_ - fit.energy), fit)) return true;
    if (tryEach(exchanges(domain, fit.band->partition()), 0, fit)) return true;
    const double whole = fit.energy;
    if (!tryEach(splits(domain, fit.band->partition()), 0, fit)) return false;
    unsplit_ = whole;
    return true;
}

} // namespace lenz::level_set
