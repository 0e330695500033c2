#include "panel.hpp"

#include <lenz/sdk/rings.hpp>

#include <bit>
#include <map>
#include <numbers>

namespace lenz::crucible {

std::pair<double, double> Panel::parameter(double u) const {
    const double span = to - from;
    if (corner == Corner::None) return {from + span * u, span};
    const double v = corner == Corner::AtStart ? u : 1 - u;
    return {corner == Corner::AtStart ? from + span * v * v * v : to - span * v * v * v, 3 * span * v * v};
}

double Panel::inverse(double t) const {
    const double part = (t - from) / (to - from);
    return corner == Corner::None ? part : corner == Corner::AtStart ? std::cbrt(part) : 1 - std::cbrt(1 - part);
}

std::vector<Panel> panelsOf(const Piece& piece, int count) {
    std::vector<double> edges(count + 1);
    for (int i = 0; i <= count; ++i) edges[i] = (1 - std::cos(std::numbers::pi * i / count)) / 2;
    if (piece.cornerAtStart) edges.insert(edges.begin() + 1, edges[1] / 4);
    if (piece.cornerAtEnd) edges.insert(edges.end() - 1, 1 - (1 - edges[edges.size() - 2]) / 4);
    std::vector<Panel> panels(edges.size() - 1);
    for (std::size_t i = 0; i < panels.size(); ++i) panels[i] = {edges[i], edges[i + 1]};
    if (piece.cornerAtStart) panels.front().corner = Panel::Corner::AtStart;
    if (piece.cornerAtEnd) panels.back().corner = Panel::Corner::AtEnd;
    return panels;
}

/// The integrals over one panel. Near a target the panel is bisected, and its halves are kept for the next target.
class PanelRule::Integrator {
public:
    Integrator(const PanelRule& rule, Eigen::Matrix2Xd nodes) : rule_(rule), nodes_(std::move(nodes)) {}

    /// Interval 1 is the panel, and the halves of interval i are 2i and 2i + 1.
    void addRegular(const Eigen::Vector2d& target, Eigen::Ref<Vector> sums, std::uint64_t interval = 1) {
        constexpr std::uint64_t finest = std::uint64_t{1} << 30U;
        const Stretch& stretch = stretchOf(interval);
        const Index last = stretch.points.cols() - 1;
        const double length = (stretch.points.col(last) - stretch.points.col(0)).norm();
        if (interval < finest &&
            (stretch.points.colwise() - target).colwise().squaredNorm().minCoeff() < 0.36 * length * length) {
            addRegular(target, sums, 2 * interval);
            addRegular(target, sums, 2 * interval + 1);
            return;
        }
        for (Index k = 0; k <= last; ++k) {
            const Eigen::Vector2d offset = stretch.points.col(k) - target;
            const double value =
                stretch.part.weights[k] * ringPotential(target[0], stretch.points(0, k), offset[0], offset[1]);
            if (interval == 1) {
                sums[k] += value;
            } else {
                sums += value * stretch.part.polynomials.col(k);
            }
        }
    }

    void addSingular(Index node, Eigen::Ref<Vector> sums) const {
        const Part& part = rule_.singular_[node];
        const double r = nodes_(0, node);
        const Eigen::Matrix2Xd offsets = (nodes_.colwise() - nodes_.col(node)).lazyProduct(part.polynomials);
        for (Index k = 0; k < offsets.cols(); ++k) {
            sums += part.weights[k] * ringPotential(r, std::abs(r + offsets(0, k)), offsets(0, k), offsets(1, k)) *
                    part.polynomials.col(k);
        }
    }

private:
    struct Stretch {
        Part part;
        Eigen::Matrix2Xd points;
    };

    const Stretch& stretchOf(std::uint64_t interval) {
        const auto [entry, isNew] = stretches_.try_emplace(interval);
        if (isNew) {
            const std::uint64_t count = std::bit_floor(interval);
            Quadrature rule = rule_.gauss_;
            for (double& node : rule.nodes)
                node = (node + static_cast<double>(interval - count)) / static_cast<double>(count);
            for (double& weight : rule.weights) weight /= static_cast<double>(count);
            entry->second.part = rule_.partFor(rule);
            entry->second.points = nodes_.lazyProduct(entry->second.part.polynomials);
        }
        return entry->second;
    }

    const PanelRule& rule_;
    Eigen::Matrix2Xd nodes_;
    std::map<std::uint64_t, Stretch> stretches_;
};

PanelRule::PanelRule(int order) : gauss_(gaussLegendre(order, 0, 1)) {
    // On each side of the target, u = target + distance · v⁴ tames the logarithm.
    const Quadrature side = gaussLegendre(3 * order - 4, 0, 1);
    for (const double target : gauss_.nodes) {
        Quadrature rule;
        for (const double distance : {-target, 1 - target}) {
            for (std::size_t k = 0; k < side.nodes.size(); ++k) {
                rule.nodes.push_back(target + distance * std::pow(side.nodes[k], 4));
                rule.weights.push_back(4 * std::abs(distance) * std::pow(side.nodes[k], 3) * side.weights[k]);
            }
        }
        singular_.push_back(partFor(rule));
    }
}

Vector PanelRule::interpolation(double u) const {
    return Vector::NullaryExpr(std::ssize(gauss_.nodes), [&](Index j) { return cardinal(gauss_.nodes, j, u); });
}

PanelRule::Part PanelRule::partFor(const Quadrature& rule) const {
    Part part{Matrix(std::ssize(gauss_.nodes), std::ssize(rule.nodes)), rule.weights};
    for (Index k = 0; k < part.polynomials.cols(); ++k) part.polynomials.col(k) = interpolation(rule.nodes[k]);
    return part;
}

Matrix PanelRule::integrate(const Eigen::Matrix2Xd& targets, Index first) const {
    const Index order = std::ssize(gauss_.nodes);
    Integrator integrator(*this, targets.middleCols(first, order));
    Matrix sums = Matrix::Zero(order, targets.cols());
    for (Index i = 0; i < targets.cols(); ++i) {
        if (i >= first && i < first + order) {
            integrator.addSingular(i - first, sums.col(i));
        } else {
            integrator.addRegular(targets.col(i), sums.col(i));
        }
    }
    return sums.transpose();
}

} // namespace lenz::crucible
