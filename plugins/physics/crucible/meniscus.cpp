#include "meniscus.hpp"

#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/quadrature.hpp>

#include <map>
#include <mutex>
#include <utility>

namespace lenz::crucible {
namespace {

/// Turns values at Gauss nodes into the Legendre series of their integral from 0.
struct SpectralIntegral {
    explicit SpectralIntegral(Index count) : rule(gaussLegendre(static_cast<int>(count), 0, 1)), basis(count, count) {
        Matrix analysis(count, count);
        for (Index i = 0; i < count; ++i) {
            basis.col(i) = legendre(rule.nodes[i], count);
            analysis.col(i) = rule.weights[i] * basis.col(i);
        }
        // ∫ P_k = c_(k+1) P_(k+1) − c_k P_(k−1), with c_k = 1 / 2√(4k² − 1); and ∫ P_0 = c_1 P_1 + P_0 / 2.
        Matrix integration = Matrix::Zero(count + 1, count);
        integration(0, 0) = 0.5;
        for (Index k = 1; k <= count; ++k) {
            integration(k, k - 1) = 1 / (2 * std::sqrt(4 * static_cast<double>(k * k) - 1));
            if (k < count) integration(k - 1, k) = -integration(k, k - 1);
        }
        series = integration * analysis;
    }

    Quadrature rule;
    Matrix basis; ///< The polynomials at each node, in columns.
    Matrix series;
};

const SpectralIntegral& integralFor(Index modes) {
    static std::mutex mutex;
    static std::map<Index, SpectralIntegral> known;
    const std::scoped_lock lock(mutex);
    return known.try_emplace(modes, 2 * modes + 16).first->second;
}

Eigen::ArrayXd slopesAtNodes(const Meniscus& meniscus, const SpectralIntegral& integral) {
    const auto t = Eigen::ArrayXd::Map(integral.rule.nodes.data(), integral.basis.cols());
    return (1 - t) * (meniscus.rimAngle +
                      t * (integral.basis.topRows(meniscus.modes.size()).transpose() * meniscus.modes).array());
}

} // namespace

Vector legendre(double t, Index count) {
    static const Eigen::ArrayXd roots = Eigen::ArrayXd::LinSpaced(1024, 1, 2047).sqrt();
    Vector values(count);
    double previous = 0;
    double current = 1;
    for (Index k = 0; k < count; ++k) {
        const auto degree = static_cast<double>(k);
        values[k] = roots[k] * current;
        previous =
            std::exchange(current, ((2 * degree + 1) * (2 * t - 1) * current - degree * previous) / (degree + 1));
    }
    return values;
}

double Meniscus::rimRadius() const {
    const SpectralIntegral& integral = integralFor(modes.size());
    return length * (slopesAtNodes(*this, integral).cos() *
                     Eigen::ArrayXd::Map(integral.rule.weights.data(), integral.basis.cols()))
                        .sum();
}

Curve Meniscus::curve(std::optional<double> pinnedRadius) const {
    const SpectralIntegral& integral = integralFor(modes.size());
    const Eigen::ArrayXd slopes = slopesAtNodes(*this, integral);
    const Vector inwards = length * integral.series * slopes.cos().matrix();
    const Vector upwards = length * integral.series * slopes.sin().matrix();
    // The series of the derivative of Σ modes[k] P_k.
    Vector derivative = Vector::Zero(modes.size());
    for (Index k = 0; k < modes.size(); ++k) {
        for (Index j = k - 1; j >= 0; j -= 2)
            derivative[j] += 2 * std::sqrt(static_cast<double>((2 * k + 1) * (2 * j + 1))) * modes[k];
    }
    const double radius = rimRadius();
    const double shear = pinnedRadius.value_or(radius) - radius;
    return [*this, inwards, upwards, derivative, radius, shear](double t) {
        const Vector basis = legendre(t, inwards.size());
        const double sum = basis.head(modes.size()).dot(modes);
        const double slope = (1 - t) * (rimAngle + t * sum);
        const double meridional =
            (rimAngle - (1 - 2 * t) * sum - t * (1 - t) * basis.head(modes.size()).dot(derivative)) / length;
        const double r = radius - basis.dot(inwards) + (1 - t) * shear;
        return MeridianPoint{r, rimHeight + basis.dot(upwards), -length * std::cos(slope) - shear,
                             length * std::sin(slope),
                             meridional + (std::abs(r) > 1e-9 * length ? std::sin(slope) / r : meridional)};
    };
}

Meniscus Meniscus::following(const Curve& curve, Index modeCount, double rimAngle) {
    const SpectralIntegral& integral = integralFor(modeCount);
    const Index count = integral.basis.cols();
    Vector speeds(count);
    Vector slopes(count);
    for (Index i = 0; i < count; ++i) {
        const MeridianPoint point = curve(integral.rule.nodes[i]);
        speeds[i] = std::hypot(point.dr, point.dz);
        slopes[i] = std::atan2(point.dz, -point.dr);
    }
    const Vector arc = integral.series * speeds;
    const double length = legendre(1, arc.size()).dot(arc);

    // Least squares in the first few modes, which is all that a first guess needs.
    const Index fitted = std::min<Index>(modeCount, 8);
    Matrix design(count, fitted);
    for (Index i = 0; i < count; ++i) {
        const double t = legendre(integral.rule.nodes[i], arc.size()).dot(arc) / length;
        design.row(i) = t * (1 - t) * legendre(t, fitted);
        slopes[i] -= rimAngle * (1 - t);
    }
    Meniscus meniscus{Vector::Zero(modeCount), rimAngle, length, curve(0).z};
    meniscus.modes.head(fitted) = solveSquare(design.transpose() * design, design.transpose() * slopes);
    return meniscus;
}

} // namespace lenz::crucible
