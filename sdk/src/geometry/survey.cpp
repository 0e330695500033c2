#include <lenz/sdk/statistics.hpp>
#include <lenz/sdk/survey.hpp>

#include <algorithm>
#include <numbers>
#include <numeric>
#include <set>

namespace lenz {
namespace {

/// The signed sum of `potential(source, sensor)` over a quadrupole's pairs, which count from 0.
template <class Potential> double overPairs(const Eigen::Vector4i& quadrupole, Potential potential) {
    double sum = 0;
    for (const int source : {0, 1}) {
        for (const int sensor : {2, 3}) {
            if (quadrupole[source] == 0 || quadrupole[sensor] == 0) continue;
            sum += (sensor - source == 2 ? 1 : -1) * potential(quadrupole[source] - 1, quadrupole[sensor] - 1);
        }
    }
    return sum;
}

/// Positions in order along the axis of their widest spread, so that a search can stop early.
class Sweep {
public:
    explicit Sweep(const Matrix& positions) : order_(positions.cols()) {
        Index axis = 0;
        if (positions.size() > 0) (positions.rowwise().maxCoeff() - positions.rowwise().minCoeff()).maxCoeff(&axis);
        along_ = positions.row(axis);
        std::iota(order_.begin(), order_.end(), 0);
        std::ranges::sort(order_, {}, [&](Index i) { return along_[i]; });
    }

    /// Calls `visit(i, j)` for each position i, and at least those others j that are nearer than `reach(i)`.
    template <class Reach, class Visit> void overNeighbours(Reach reach, Visit visit) const {
        for (Index rank = 0; rank < along_.size(); ++rank) {
            const Index i = order_[rank];
            const auto near = [&](Index k) {
                return k >= 0 && k < along_.size() && std::abs(along_[order_[k]] - along_[i]) < reach(i);
            };
            for (Index step = 1; near(rank - step) || near(rank + step); ++step) {
                if (near(rank - step)) visit(i, order_[rank - step]);
                if (near(rank + step)) visit(i, order_[rank + step]);
            }
        }
    }

private:
    std::vector<Index> order_;
    Vector along_;
};

} // namespace

Matrix inSpace(const Matrix& positions) {
    if (positions.rows() == 3) return positions;
    Matrix result = Matrix::Zero(3, positions.cols());
    result.row(0) = positions.row(0);
    result.row(2) = positions.row(1);
    return result;
}

std::optional<Matrix> inSection(const Matrix& positions) {
    if (positions.rows() == 2) return positions;
    Matrix section(2, positions.cols());
    section << positions.row(0), positions.row(2);
    if (positions.row(1).minCoeff() == positions.row(1).maxCoeff()) return section;

    const Matrix plan = positions.topRows(2).colwise() - Vector(positions.topRows(2).rowwise().mean());
    const double angle =
        std::atan2(2 * plan.row(0).dot(plan.row(1)), plan.row(0).squaredNorm() - plan.row(1).squaredNorm()) / 2;
    const Vector aside = std::cos(angle) * plan.row(1) - std::sin(angle) * plan.row(0);
    if (aside.cwiseAbs().maxCoeff() > median(spacings(positions)) / 4) return std::nullopt;
    const Vector along = std::cos(angle) * plan.row(0) + std::sin(angle) * plan.row(1);
    section.row(0) = (along[0] > 0 ? -1 : 1) * (along.array() - along[0]);
    return section;
}

Vector spacings(const Matrix& positions) {
    Vector result = Vector::Constant(positions.cols(), std::numeric_limits<double>::infinity());
    Sweep(positions).overNeighbours([&](Index i) { return result[i]; },
                                    [&](Index i, Index j) {
                                        const double distance = (positions.col(i) - positions.col(j)).norm();
                                        if (distance > 0) result[i] = std::min(result[i], distance);
                                    });
    return result;
}

std::vector<bool> inBoreholes(const Matrix& positions) {
    constexpr double lean = 0.27; // 15° from the vertical.
    constexpr double reach = 10;  // Spacings.
    const Index up = positions.rows() - 1;
    const Vector nearest = spacings(positions);
    std::vector<bool> result(positions.cols());
    const auto examine = [&](Index i, Index j) {
        const double rise = std::abs(positions(up, i) - positions(up, j));
        const double aside = (positions.col(i).head(up) - positions.col(j).head(up)).norm();
        if (aside < lean * std::min(rise, nearest[i]) && rise < reach * nearest[i]) result[i] = true;
    };
    Sweep(positions).overNeighbours([&](Index i) { return result[i] ? 0 : reach * nearest[i]; }, examine);
    return result;
}

bool formsOutline(const Matrix& positions) {
    const Index count = positions.cols();
    if (positions.rows() != 2 || count < 6) return false;
    // Two boreholes, one numbered downwards and one upwards, enclose nothing.
    if (std::set<double>(positions.row(0).begin(), positions.row(0).end()).size() < 3) return false;
    Vector sides(count);
    double area = 0;
    double turning = 0;
    for (Index i = 0; i < count; ++i) {
        const Eigen::Vector2d from = positions.col(i) - positions.rowwise().mean();
        const Eigen::Vector2d to = positions.col((i + 1) % count) - positions.rowwise().mean();
        const double cross = from.x() * to.y() - from.y() * to.x();
        sides[i] = (to - from).norm();
        area += cross / 2;
        turning += std::abs(std::atan2(cross, from.dot(to)));
    }
    const double roundness = 4 * std::numbers::pi * std::abs(area) / (sides.sum() * sides.sum());
    return roundness > 0.5 && turning < 2.2 * std::numbers::pi && sides.maxCoeff() < 2.5 * median(sides);
}

HalfSpace::HalfSpace(const Matrix& positions) : positions_(inSpace(positions)), images_(positions_) {
    if (std::ranges::count(inBoreholes(positions_), true) == 0) return;
    images_.row(2) = 2 * std::max(0.0, positions_.row(2).maxCoeff()) - positions_.row(2).array();
}

std::optional<double> HalfSpace::factor(const Eigen::Vector4i& quadrupole) const {
    double largest = 0;
    const double sum = overPairs(quadrupole, [&](int source, int sensor) {
        const double potential = 1 / (positions_.col(source) - positions_.col(sensor)).norm() +
                                 1 / (images_.col(source) - positions_.col(sensor)).norm();
        largest = std::max(largest, potential);
        return potential;
    });
    if (!std::isfinite(largest) || std::abs(sum) <= 1e-9 * largest) return std::nullopt;
    return 4 * std::numbers::pi / sum;
}

double HalfSpace::medianDepth(const Eigen::Vector4i& quadrupole) const {
    double widest = 0;
    const auto signalBelow = [&](double depth) {
        return overPairs(quadrupole, [&](int source, int sensor) {
            const double distance = (positions_.col(source) - positions_.col(sensor)).norm();
            widest = std::max(widest, distance);
            return 1 / std::hypot(distance, 2 * depth);
        });
    };
    const double whole = signalBelow(0);
    double above = 0;
    double below = widest;
    while (below - above > 1e-6 * widest) {
        const double middle = (above + below) / 2;
        (signalBelow(middle) / whole > 0.5 ? above : below) = middle;
    }
    return above;
}

} // namespace lenz
