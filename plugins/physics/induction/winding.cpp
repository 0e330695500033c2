#include "winding.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/quadrature.hpp>
#include <lenz/sdk/rings.hpp>
#include <lenz/sdk/vectorized.hpp>

#include <algorithm>
#include <utility>

namespace lenz::induction {
namespace {

using std::numbers::pi;

constexpr int lanes = 8;

LENZ_VECTORIZED double circlesPotential(const Rings<lanes>& circles, double out) {
    return circles.potentialOverRadius(out);
}

/// Of a closed polyline. `blur` is added in quadrature to each distance.
Vector3 polygonPotential(const Eigen::Ref<const Eigen::Matrix3Xd>& vertices, const Vector3& point, double blur) {
    const auto reach = [&](const Vector3& vertex) { return std::sqrt((point - vertex).squaredNorm() + blur * blur); };
    Vector3 sum = Vector3::Zero();
    Vector3 from = vertices.rightCols<1>();
    double fromReach = reach(from);
    for (const auto& to : vertices.colwise()) {
        const Vector3 side = to - std::exchange(from, to);
        const double toReach = reach(to);
        const double both = toReach + std::exchange(fromReach, toReach);
        const double length = side.norm();
        if (length > 0) sum += std::log((both + length) / (both - length)) / length * side;
    }
    return vacuumPermeability / (4 * pi) * sum;
}

void appendPolygon(std::vector<CurrentElement>& elements, const Eigen::Matrix3Xd& vertices, double share) {
    const Index count = vertices.cols();
    const auto side = [&](Index i) -> Vector3 { return vertices.col((i + 1) % count) - vertices.col(i); };
    double perimeter = 0;
    for (Index i = 0; i < count; ++i) perimeter += side(i).norm();
    for (Index i = 0; i < count; ++i) {
        const auto [nodes, weights] = gaussLegendre(2 + static_cast<int>(96 * side(i).norm() / perimeter), 0, 1);
        for (std::size_t k = 0; k < nodes.size(); ++k)
            elements.push_back({vertices.col(i) + nodes[k] * side(i), share * weights[k] * side(i)});
    }
}

/// The Gauss rule on [0, 1] for a function with a pole at `clearance` from an interval of this width.
const Quadrature& ruleFor(double width, double clearance) {
    constexpr int most = 25;
    static const std::vector<Quadrature> rules = [] {
        std::vector<Quadrature> all;
        for (int points = 1; points <= most; ++points) all.push_back(gaussLegendre(points, 0, 1));
        return all;
    }();
    // The error falls by exp(−2 asinh(2 clearance / width)) with each point.
    const double points = 7 / std::asinh(2 * std::max(clearance, 0.0) / width);
    return rules[static_cast<std::size_t>(std::min(points, most - 1.0))];
}

class Solenoid final : public Form {
public:
    explicit Solenoid(const Bobbin& bobbin) : bobbin_(bobbin) {
        // The corners' chords lie as far outside the arcs as inside, to second order.
        const double step = pi / 2 / chords;
        for (int i = 0; i < Outline::ColsAtCompileTime; ++i) {
            const int corner = i / (chords + 1);
            const int along = i % (chords + 1);
            const double angle = step * (corner * chords + along);
            const double stretch = along == 0 || along == chords ? 1 : 1 + step * step / 12 * chords / (chords - 1);
            outwards_.col(i) = stretch * Vector3(std::cos(angle), std::sin(angle), 0);
            core_.col(i) = Vector3(corner % 3 == 0 ? 1 : -1, corner < 2 ? 1 : -1, 0)
                               .cwiseProduct(Vector3(bobbin.sides.x(), bobbin.sides.y(), 0) / 2);
        }
    }

    double distance(const Vector3& point) const override {
        const Eigen::Vector2d beyond = point.head<2>().cwiseAbs() - bobbin_.sides / 2;
        const double out = beyond.cwiseMax(0).norm() + std::min(beyond.maxCoeff(), 0.0);
        const Eigen::Vector2d excess(std::max(out - bobbin_.outerRadius, bobbin_.innerRadius - out),
                                     std::abs(point.z()) - bobbin_.length / 2);
        return excess.cwiseMax(0).norm();
    }

    Vector3 potential(const Vector3& point, double clearance) const override {
        const Quadrature& radial = ruleFor(bobbin_.outerRadius - bobbin_.innerRadius, clearance);
        const Quadrature& axial = ruleFor(bobbin_.length, clearance);
        if (circular()) return circularPotential(point, radial, axial);
        Vector3 sum = Vector3::Zero();
        forEachFilament(radial, axial, [&](double radius, double height, double share) {
            sum += share * polygonPotential(outline(radius), point - height * Vector3::UnitZ(), 0);
        });
        return sum;
    }

    std::vector<CurrentElement> elements(int across) const override {
        constexpr int around = 48;
        std::vector<CurrentElement> result;
        const Quadrature rule = gaussLegendre(across, 0, 1);
        forEachFilament(rule, rule, [&](double radius, double height, double share) {
            if (!circular()) return appendPolygon(result, outline(radius).colwise() + height * Vector3::UnitZ(), share);
            for (int i = 0; i < around; ++i) {
                const Complex at = std::polar(radius, 2 * pi * i / around);
                result.push_back(
                    {{at.real(), at.imag(), height}, 2 * pi * share / around * Vector3(-at.imag(), at.real(), 0)});
            }
        });
        return result;
    }

private:
    static constexpr int chords = 6; ///< To a rounded corner.
    using Outline = Eigen::Matrix<double, 3, 4 * (chords + 1)>;

    bool circular() const { return bobbin_.sides.isZero(0); }
    Outline outline(double radius) const { return core_ + radius * outwards_; }

    template <class Visit> void forEachFilament(const Quadrature& radial, const Quadrature& axial, Visit visit) const {
        for (std::size_t i = 0; i < radial.nodes.size(); ++i) {
            for (std::size_t j = 0; j < axial.nodes.size(); ++j) {
                visit(std::lerp(bobbin_.innerRadius, bobbin_.outerRadius, radial.nodes[i]),
                      (axial.nodes[j] - 0.5) * bobbin_.length, radial.weights[i] * axial.weights[j]);
            }
        }
    }

    Vector3 circularPotential(const Vector3& point, const Quadrature& radial, const Quadrature& axial) const {
        const double out = point.head<2>().norm();
        double sum = 0;
        Rings<lanes> circles;
        int filled = 0;
        forEachFilament(radial, axial, [&](double radius, double height, double share) {
            circles.radii[filled] = radius;
            circles.offsetsR[filled] = radius - out;
            circles.offsetsZ[filled] = height - point.z();
            circles.currents[filled] = share;
            if (++filled < lanes) return;
            sum += circlesPotential(std::exchange(circles, {}), out);
            filled = 0;
        });
        if (filled > 0) sum += circlesPotential(circles, out);
        return sum * Vector3(-point.y(), point.x(), 0);
    }

    Bobbin bobbin_;
    Outline core_;
    Outline outwards_;
};

class Wire final : public Form {
public:
    Wire(Eigen::Matrix3Xd vertices, double radius) : vertices_(std::move(vertices)), radius_(radius) {}

    double distance(const Vector3& point) const override {
        double nearest = std::numeric_limits<double>::infinity();
        Vector3 from = vertices_.rightCols<1>();
        for (const auto& to : vertices_.colwise()) {
            const Vector3 side = std::exchange(from, to) - to;
            const double along = alongSegment(side, point - to);
            nearest = std::min(nearest, (point - to - along * side).norm());
        }
        return nearest - radius_;
    }

    /// Within the wire, the geometric mean distance of its section from itself gives the right self-inductance.
    Vector3 potential(const Vector3& point, double clearance) const override {
        return polygonPotential(vertices_, point, clearance > 0 ? 0 : std::exp(-0.25) * radius_);
    }

    std::vector<CurrentElement> elements(int /*across*/) const override {
        std::vector<CurrentElement> result;
        appendPolygon(result, vertices_, 1);
        return result;
    }

private:
    Eigen::Matrix3Xd vertices_;
    double radius_;
};

} // namespace

std::shared_ptr<const Form> woundOn(const Bobbin& bobbin) { return std::make_shared<Solenoid>(bobbin); }

std::shared_ptr<const Form> woundAlong(Eigen::Matrix3Xd vertices, double wireRadius) {
    return std::make_shared<Wire>(std::move(vertices), wireRadius);
}

} // namespace lenz::induction
