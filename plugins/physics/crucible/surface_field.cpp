#include "surface_field.hpp"

#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/dense.hpp>

#include <algorithm>

namespace lenz::crucible {

SurfaceField::SurfaceField(const Body& body, const Coils& coils, int panels, int order)
    : melt_(body.melt.curve), rule_(order), meltPanels_(panelsOf(body.melt, panels)) {
    std::vector<double> speeds;
    const auto addNodes = [&](const Curve& curve, const std::vector<Panel>& own) {
        for (const Panel& panel : own) {
            for (int k = 0; k < order; ++k) {
                const auto [t, rate] = panel.parameter(rule_.gauss().nodes[k]);
                const MeridianPoint point = curve(t);
                nodes_.push_back({point, t, rate * rule_.gauss().weights[k]});
                speeds.push_back(rate * std::hypot(point.dr, point.dz));
            }
        }
    };
    for (const Piece& piece : body.base) addNodes(piece.curve, panelsOf(piece, panels / 2));
    firstOfMelt_ = std::ssize(nodes_);
    addNodes(melt_, meltPanels_);
    const Index count = std::ssize(nodes_);
    speeds_ = Vector::Map(speeds.data(), count);

    Eigen::Matrix2Xd points(2, count);
    Matrix potentials(count, coils.circuits() + 1);
    for (Index i = 0; i < count; ++i) {
        const MeridianPoint& point = nodes_[i].point;
        points.col(i) << point.r, point.z;
        potentials.row(i).head(coils.circuits()) = coils.potentials(point.r, point.z);
        potentials(i, coils.circuits()) = point.r / 2;
    }
    Matrix system(count, count);
    for (Index first = 0; first < count; first += order)
        system.middleCols(first, order) = rule_.integrate(points, first);
    densities_ = vacuumPermeability * solveSquare(std::move(system), std::move(potentials));
}

Vector SurfaceField::pressure(const Vector& strengths) const {
    return (densities_ * strengths).cwiseQuotient(speeds_).cwiseAbs2() / (2 * vacuumPermeability);
}

Vector SurfaceField::onMelt(double parameter) const {
    const auto panel = std::ranges::lower_bound(meltPanels_, parameter, {}, &Panel::to);
    const double u = panel->inverse(parameter);
    const Vector polynomials = rule_.interpolation(u);
    const MeridianPoint point = melt_(parameter);
    const auto own =
        densities_.middleRows(firstOfMelt_ + (panel - meltPanels_.begin()) * polynomials.size(), polynomials.size());
    return own.transpose() * polynomials / (panel->parameter(u).second * std::hypot(point.dr, point.dz));
}

std::pair<double, double> SurfaceField::forces(const Vector& strengths) const {
    Vector lifts = pressure(strengths);
    for (Index i = 0; i < lifts.size(); ++i)
        lifts[i] *= 2 * std::numbers::pi * nodes_[i].point.r * nodes_[i].point.dr * nodes_[i].weight;
    return {lifts.tail(lifts.size() - firstOfMelt_).sum(), lifts.sum()};
}

int panelsNeeded(const Body& body, const Coils& coils) {
    constexpr double fewest = 16;
    constexpr double most = 240;
    double needed = fewest;
    const auto consider = [&](const Piece& piece, double share) {
        const std::vector<MeridianPoint> points = sample(piece.curve, 200);
        double fastest = 0;
        double widest = 0;
        for (const MeridianPoint& point : points) {
            fastest = std::max(fastest, std::hypot(point.dr, point.dz));
            widest = std::max(widest, point.r);
        }
        // The longest panel spans π/2 over the count of the parameter.
        needed = std::max(needed, 1.2 * fastest / std::min(std::abs(coils.clearance(points).first), widest) / share);
    };
    for (const Piece& piece : body.base) consider(piece, 0.5);
    consider(body.melt, 1);
    return static_cast<int>(std::min(needed, most));
}

} // namespace lenz::crucible
