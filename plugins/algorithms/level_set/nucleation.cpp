#include "moves.hpp"

#include <algorithm>
#include <numbers>

namespace lenz::level_set {
namespace {

/// The model's cells by nodes: the change of values to which a unit volume of a material at each node is equivalent.
SparseMatrix specks(const Domain& domain, const Vector& outside, double inside) {
    const Simplices& simplices = domain.simplices;
    const auto corners = static_cast<double>(simplices.corners.rows());
    Entries entries;
    for (Index i = 0; i < simplices.count(); ++i) {
        const int cell = simplices.samples[i];
        const double change = domain.strength(inside, outside[cell]);
        const double part = simplices.sizes[i] / corners / domain.image.field->weights[cell];
        for (const int node : simplices.corners.col(i))
            entries.emplace_back(cell, node, change * part / domain.shares[node]);
    }
    return domain.spread * sparseMatrix(outside.size(), domain.shares.size(), entries);
}

struct Nucleus {
    Index node = 0;
    double radius = 0;
    double gain = 0; ///< Of the misfit.
};

/// A volume v at a node changes the misfit by 2 v · slope + v² · curvature. It is no smaller than a cell, and no
/// larger than the derivative can speak for.
Nucleus bestNucleus(const Domain& domain, const Vector& slopes, const Vector& curvatures) {
    const auto d = static_cast<double>(domain.dimension());
    const double unitBall = std::numbers::pi * (d == 2 ? 1 : 4.0 / 3);
    Nucleus best;
    for (Index node = 0; node < slopes.size(); ++node) {
        if (slopes[node] >= 0 || curvatures[node] <= 0) continue;
        const double wanted = std::pow(-slopes[node] / curvatures[node] / unitBall, 1 / d);
        const double radius = std::max(std::min(wanted, 0.15 * domain.extent), 0.7 * domain.spacings[node]);
        const double volume = unitBall * std::pow(radius, d);
        const double gain = -volume * (2 * slopes[node] + volume * curvatures[node]);
        if (gain > best.gain) best = {node, radius, gain};
    }
    return best;
}

/// `phase` is one beyond the last for the background.
Partition withBall(const Domain& domain, Partition partition, std::size_t phase, const Nucleus& ball) {
    const Matrix& nodes = domain.simplices.nodes;
    for (Index node = 0; node < nodes.cols(); ++node) {
        const double distance = (nodes.col(node) - nodes.col(ball.node)).norm() - ball.radius;
        for (std::size_t p = 0; p < partition.phases.size(); ++p) {
            double& level = partition.phases[p].levels[node];
            level = p == phase ? std::min(level, distance) : std::max(level, -distance);
        }
    }
    return partition;
}

} // namespace

std::vector<Partition> nucleations(const Descent& descent, const Fit& fit, double cost) {
    constexpr double damping = 10;
    const Domain& domain = fit.band->domain();
    const Partition& partition = fit.band->partition();
    const LinearFit left = descent.unexplained(fit, damping);
    const Vector image = fit.band->drawn(Vector::Zero(fit.band->size()));
    const double misfit = fit.iterate.misfit();

    std::multimap<double, Partition, std::greater<>> byGain;
    for (std::size_t p = 0; p <= partition.phases.size(); ++p) {
        const double value = p < partition.phases.size() ? partition.phases[p].value : domain.surroundings(partition);
        const Matrix effects = left.matrix * specks(domain, image, value);
        const Nucleus best = bestNucleus(domain, effects.transpose() * left.residual, effects.colwise().squaredNorm());
        if (best.gain > 0 && misfitEnergy(misfit) - misfitEnergy(misfit - best.gain) > cost)
            byGain.emplace(best.gain, withBall(domain, partition, p, best));
    }
    std::vector<Partition> results;
    results.reserve(byGain.size());
    for (auto& [gain, result] : byGain) results.push_back(std::move(result));
    return results;
}

} // namespace lenz::level_set
