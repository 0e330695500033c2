#include "derivatives.hpp"

#include "../runner/checked.hpp"

#include <fmt/core.h>

namespace lenz {
namespace conformance {
namespace {

/// Symmetry is tested in full. For the sign, the diagonal and some directions stand in for all.
Finding semidefinite(const SparseMatrix& curvature) {
    const double allowed = identityTolerance * curvature.norm();
    if ((curvature - SparseMatrix(curvature.transpose())).norm() > allowed)
        return {false, "it is not symmetric. Both triangles must be stored"};
    Index lowest = 0;
    if (Vector(curvature.diagonal()).minCoeff(&lowest) < -allowed)
        return {false, fmt::format("its diagonal is negative in row {}", lowest)};
    // Powers of (bound − H) turn a direction towards that of the least eigenvalue.
    const double bound = (curvature.cwiseAbs() * Vector::Ones(curvature.cols())).maxCoeff();
    Vector direction = scattered(curvature.cols(), 4);
    for (int i = 0; i < 200; ++i) {
        direction.normalize();
        const Vector image = curvature * direction;
        if (direction.dot(image) < -allowed)
            return {false, fmt::format("it has an eigenvalue of {:.3g} or less", direction.dot(image))};
        direction = bound * direction - image;
    }
    return {true, "symmetric, and no negative direction was found"};
}

} // namespace

void checkPenalty(Ledger& ledger, const Layout& unknowns, const Vector& centre,
                  const std::function<Penalty(const Vector&)>& penalty) {
    const Function value = [&](const Vector& at) { return Vector::Constant(1, penalty(at).value); };
    std::optional<Site> found;
    Penalty here;
    const bool evaluates = ledger.check("penalty", [&] {
        here = penalty(found.emplace(unknowns, centre, Vector::Ones(centre.size()), value).point());
        return Finding{std::isfinite(here.value), fmt::format("{:.4g}", here.value)};
    });
    if (!evaluates || !found) return;
    const Site& site = *found;
    const Function slope = [&](const Vector& along) { return Vector::Constant(1, here.gradient.dot(along)); };
    checkTaylor(ledger, "gradient", site, value, slope, [](Index) { return "the penalty"; });
    ledger.check("curvature", [&] { return semidefinite(here.curvature); });
    const auto answer = [&](int point) {
        const Penalty there = penalty(point == 0 ? site.point() : site.neighbour());
        Vector all(there.gradient.size() + 1);
        all << there.value, there.gradient;
        return all;
    };
    checkIndependence(
        ledger, answer, [](Index row) { return row == 0 ? "the penalty" : fmt::format("gradient[{}]", row - 1); }, 4);
}

} // namespace conformance

Checks verifyRegularizer(const Regularizer& regularizer, const Block& unknowns) {
    Checks checks;
    conformance::Ledger ledger(checks, Guard(regularizer).name());
    Layout deviations;
    deviations.add({.name = unknowns.name, .start = Vector::Zero(unknowns.size()), .field = unknowns.field});
    conformance::checkPenalty(ledger, deviations, deviations.start(),
                              [&](const Vector& deviation) { return checked::penalty(regularizer, deviation); });
    return checks;
}

} // namespace lenz
