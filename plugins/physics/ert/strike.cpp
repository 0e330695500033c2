#include "strike.hpp"

#include <lenz/sdk/bessel.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/survey.hpp>

#include <Eigen/LU>

#include <numbers>

namespace lenz::ert {
namespace {

/// u = (1/π) ∫ u_k dk, by the trapezoidal rule in t with k ∝ exp(t − exp(−t)). That converges exponentially, and its
/// weights are positive, so the modes together are one positive definite system.
std::vector<Mode> strikeQuadrature(double shortest, double longest, double leastWavenumber) {
    constexpr double step = 0.75;
    constexpr double first = -2;
    constexpr double decayed = 10; // Of k times a distance.
    std::vector<Mode> modes;
    for (int i = 0;; ++i) {
        const double t = first + step * i;
        const double wavenumber = std::exp(t - std::exp(-t)) / longest;
        if (wavenumber * shortest > decayed) return modes;
        const double weight = step * wavenumber * (1 + std::exp(-t));
        modes.push_back({std::max(wavenumber, leastWavenumber), std::numbers::pi / weight});
    }
}

} // namespace

std::vector<Mode> modesOf(const Body& body, const Electrodes& electrodes, const Options& model, bool surveyed) {
    const Options depth = model["depth"];
    if (body.mesh->dimension() == 3) {
        if (depth.given()) throw depth.error("is for 2D meshes, and this one is 3D.");
        return {{0, 1}};
    }
    const bool endless = depth.given() ? depth.isText() : body.unbounded() || (surveyed && !electrodes.sites.empty());
    if (!endless && body.unbounded()) throw depth.error("is for bodies: a section of the ground is endless.");
    if (!endless) return {{0, depth.numberOr(1)}};
    if (electrodes.sites.empty())
        throw model.error("an endless 2D body needs point electrodes, and these have a width.");

    const Matrix& points = electrodes.points;
    double longest = (points.rowwise().maxCoeff() - points.rowwise().minCoeff()).norm();
    double shortest = spacings(points).minCoeff();
    // An image source, and anisotropy, stretch the distances.
    double stretch = 1;
    for (const Eigen::Matrix3d& tensor : body.tensors)
        stretch = std::max(stretch, tensor.trace() / 2 / std::sqrt(tensor.topLeftCorner<2, 2>().determinant()));
    longest = stretch * std::max(longest, extent(*body.image));
    shortest /= stretch;
    // Only the far boundary keeps the longest waves from being singular. Without it, they all give the same voltages.
    return strikeQuadrature(shortest, longest, body.unbounded() ? 0 : 0.01 / longest);
}

double farAdmittance(const Body& body, const Body::FarFace& face, const Vector& centre, const Mode& mode) {
    const Mesh& mesh = *body.mesh;
    const int dimension = mesh.dimension();
    Index opposite = 0;
    while ((face.nodes.array() == mesh.cells(opposite, face.cell)).any()) ++opposite;
    const Vector normal = -barycentricGradients(cellCorners(mesh, face.cell)).col(opposite).normalized();
    Vector ray = Vector::Zero(3);
    ray.head(dimension) = mesh.nodes(Eigen::all, face.nodes).rowwise().mean() - centre;
    const double outwards = std::max(0.0, normal.dot(ray.head(dimension)));

    // The potential is 1/ρ, and that of a mode K₀(κ ρ), with ρ² = ray · tensor⁻¹ ray.
    Eigen::Matrix3d tensor = body.tensor(face.cell);
    if (dimension == 2) tensor(2, 2) = alongStrike(tensor);
    const double rho = std::sqrt(Eigen::Vector3d(ray).dot(tensor.inverse() * Eigen::Vector3d(ray)));
    if (dimension == 3) return outwards / (rho * rho);
    const double kappa = mode.wavenumber * std::sqrt(alongStrike(tensor));
    const ScaledBessel bessel = scaledBessel(kappa * rho);
    return kappa * (bessel.k1 / bessel.k0).real() * outwards / rho;
}

} // namespace lenz::ert
