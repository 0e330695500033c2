#include <lenz/sdk/locator.hpp>

namespace lenz {
namespace {

bool contains(const Corners& cell, const Point& point) {
    constexpr double slack = 1e-12;
    if ((point.array() < cell.rowwise().minCoeff().array()).any()) return false;
    if ((point.array() > cell.rowwise().maxCoeff().array()).any()) return false;
    if (cell.cols() > cell.rows() + 1) return true; // A rectangle is its own box.
    return !(barycentric(cell, point).array() < -slack).any();
}

} // namespace

Locator::Locator(const Field& field)
    : field_(field), lowest_(field.points.col(0)), highest_(lowest_),
      side_(1 + static_cast<int>(std::pow(field.cells.size(), 1.0 / field.mesh->dimension()))) {
    for (const int cell : field.cells) {
        const Corners corners = cellCorners(*field.mesh, cell);
        lowest_ = lowest_.cwiseMin(corners.rowwise().minCoeff());
        highest_ = highest_.cwiseMax(corners.rowwise().maxCoeff());
    }
    bins_.resize(static_cast<std::size_t>(side_) * side_ * (lowest_.size() == 3 ? side_ : 1));
    for (int sample = 0; sample < std::ssize(field.cells); ++sample) {
        const Corners corners = cellCorners(*field.mesh, field.cells[sample]);
        const Eigen::Array3i from = binOf(corners.rowwise().minCoeff());
        const Eigen::Array3i to = binOf(corners.rowwise().maxCoeff());
        for (int z = from.z(); z <= to.z(); ++z) {
            for (int y = from.y(); y <= to.y(); ++y) {
                for (int x = from.x(); x <= to.x(); ++x) bins_[(z * side_ + y) * side_ + x].push_back(sample);
            }
        }
    }
}

Eigen::Array3i Locator::binOf(const Point& point) const {
    Eigen::Array3i bin = Eigen::Array3i::Zero();
    for (Index i = 0; i < point.size(); ++i) {
        const double position = side_ * (point[i] - lowest_[i]) / (highest_[i] - lowest_[i]);
        bin[i] = static_cast<int>(std::clamp(position, 0.0, side_ - 1.0));
    }
    return bin;
}

int Locator::sampleAt(const Point& point) const {
    const Eigen::Array3i bin = binOf(point);
    for (const int sample : bins_[(bin.z() * side_ + bin.y()) * side_ + bin.x()]) {
        if (contains(cellCorners(*field_.mesh, field_.cells[sample]), point)) return sample;
    }
    return -1;
}

IndexMatrix Locator::raster(const Point& low, const Point& high, Index rows, Index columns) const {
    IndexMatrix samples(rows, columns);
#pragma omp parallel for schedule(dynamic, 8)
    for (Index column = 0; column < columns; ++column) {
        Point point = (low + high) / 2;
        point[0] = std::lerp(low[0], high[0], (static_cast<double>(column) + 0.5) / static_cast<double>(columns));
        for (Index row = 0; row < rows; ++row) {
            point[1] = std::lerp(high[1], low[1], (static_cast<double>(row) + 0.5) / static_cast<double>(rows));
            samples(row, column) = sampleAt(point);
        }
    }
    return samples;
}

} // namespace lenz
