#include "scattering.hpp"

#include <lenz/sdk/bessel.hpp>
#include <lenz/sdk/dense.hpp>

#include <numbers>

namespace lenz::solidification {
namespace {

using std::numbers::pi;

struct Node {
    Complex point;
    Complex normal; ///< Out of the liquid.
    double speed;   ///< ds/dφ
    double curvature;
};

std::vector<Node> nodesOf(const Front& front, int count) {
    std::vector<Node> nodes;
    for (int i = 0; i < count; ++i) {
        const double angle = 2 * pi * i / count;
        const double radius = front.radius(angle);
        const double slope = front.radius(angle, 1);
        const double speed = std::hypot(radius, slope);
        nodes.push_back({std::polar(radius, angle), Complex(radius, -slope) * std::polar(1 / speed, angle), speed,
                         (radius * radius + 2 * slope * slope - radius * front.radius(angle, 2)) / std::pow(speed, 3)});
    }
    return nodes;
}

/// A kernel is A ln(4 sin²(Δφ/2)) + B, with A and B smooth. Kress's rule integrates the first part exactly for
/// trigonometric A. This gives what it adds to the trapezoidal rule's weight of A, for each distance in nodes.
std::vector<double> logarithmCorrections(int count) {
    const int half = count / 2;
    std::vector<double> corrections(count);
    for (int apart = 0; apart < count; ++apart) {
        const double angle = 2 * pi * apart / count;
        double sum = std::cos(half * angle) / (2 * half);
        for (int j = 1; j < half; ++j) sum += std::cos(j * angle) / j;
        corrections[apart] =
            -2 * pi / half * sum - (apart > 0 ? pi / half * std::log(4 * std::pow(std::sin(angle / 2), 2)) : 0);
    }
    return corrections;
}

struct Layers {
    ComplexMatrix single; ///< ∫ G · ds′
    ComplexMatrix dipole; ///< ∫ ∂G/∂n′ · ds′
};

/// Of G = K₀(kR) / 2π.
Layers freeSpaceLayers(const std::vector<Node>& nodes, Complex k) {
    const int count = static_cast<int>(nodes.size());
    const double step = 2 * pi / count;
    const std::vector<double> corrections = logarithmCorrections(count);
    Layers layers{ComplexMatrix(count, count), ComplexMatrix(count, count)};
    for (int i = 0; i < count; ++i) {
        const Node& here = nodes[i];
        layers.single(i, i) = -here.speed *
                              (corrections[0] / 2 + step * (std::log(k * here.speed / 2.0) + std::numbers::egamma)) /
                              (2 * pi);
        layers.dipole(i, i) = -here.speed * step * here.curvature / (4 * pi);
        for (int j = 0; j < i; ++j) {
            const Complex offset = nodes[j].point - here.point;
            const double distance = std::abs(offset);
            const Complex x = k * distance;
            const ScaledBessel bessel = scaledBessel(x);
            // A is an I function, which grows by e in each skin depth and would cancel against B. Only its behaviour
            // near R = 0 matters, so it is faded out beyond about seven skin depths.
            const Complex logPart = corrections[i - j] * std::exp(x - std::pow(std::abs(x) / 10, 8)) / (4 * pi);
            const Complex plainPart = step * std::exp(-x) / (2 * pi);
            const Complex single = plainPart * bessel.k0 - logPart * bessel.i0;
            const Complex dipole = -k * (plainPart * bessel.k1 + logPart * bessel.i1) / distance;
            layers.single(i, j) = single * nodes[j].speed;
            layers.single(j, i) = single * here.speed;
            layers.dipole(i, j) = dipole * (offset * std::conj(nodes[j].normal)).real() * nodes[j].speed;
            layers.dipole(j, i) = -dipole * (offset * std::conj(here.normal)).real() * here.speed;
        }
    }
    return layers;
}

} // namespace

Scattering scatter(const Rig& rig, const LayeredPipe& pipe, const Front& front, int nodes) {
    const std::vector<Node> outline = nodesOf(front, nodes);
    ComplexMatrix modes(nodes, 2 * LayeredPipe::orders);
    // Against the unknowns [M; J], these rows give ∫ (mode · J − M · ∂mode/∂n) ds.
    ComplexMatrix moments(modes.cols(), 2 * nodes);
    for (int i = 0; i < nodes; ++i) {
        const ComplexMatrix here = pipe.modes(outline[i].point, outline[i].normal);
        const double length = 2 * pi / nodes * outline[i].speed;
        modes.row(i) = here.row(0);
        moments.col(i) = -length * here.row(1);
        moments.col(nodes + i) = length * here.row(0);
    }

    const Layers liquid = freeSpaceLayers(outline, pipe.liquidWavenumber());
    const Layers solid = freeSpaceLayers(outline, pipe.solidWavenumber());
    const ComplexMatrix half = ComplexMatrix::Identity(nodes, nodes) / 2;
    ComplexMatrix system(2 * nodes, 2 * nodes);
    system << half + liquid.dipole, -liquid.single, half - solid.dipole, solid.single;
    system.bottomRows(nodes) += modes * ComplexMatrix(pipe.reflection().asDiagonal() * moments);

    // By reciprocity a sensor is one more source, with the same matrix.
    const Index sources = std::ssize(rig.sources);
    const ComplexMatrix sensors = pipe.transmission(rig.sensors);
    const ComplexMatrix sensorsInSolid = modes * sensors;
    ComplexMatrix incident = ComplexMatrix::Zero(2 * nodes, sources + sensors.cols());
    incident.bottomLeftCorner(nodes, sources) = pipe.drive() * modes * pipe.transmission(rig.sources);
    incident.bottomRightCorner(nodes, sensors.cols()) = sensorsInSolid;
    const ComplexMatrix fields = solveSquareComplex(std::move(system), std::move(incident));
    return {-sensors.transpose() * ComplexMatrix(moments * fields.leftCols(sources)),
            fields.topLeftCorner(nodes, sources), fields.topRightCorner(nodes, sensors.cols()), sensorsInSolid};
}

} // namespace lenz::solidification
