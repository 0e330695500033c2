#pragma once

#include <lenz/sdk/cells.hpp>

namespace lenz {

/// Finds which sample of a field holds a point. The field must outlive it.
class Locator {
public:
    explicit Locator(const Field& field);

    /// -1 outside the field.
    [[nodiscard]] int sampleAt(const Point& point) const;

    /// The corners of the box around the field.
    [[nodiscard]] const Point& lowest() const { return lowest_; }
    [[nodiscard]] const Point& highest() const { return highest_; }

    /// The sample at the centre of each pixel of the box from `low` to `high`, with row 0 at the top.
    /// In 3D, the pixels lie in the horizontal plane through the middle of that box.
    [[nodiscard]] IndexMatrix raster(const Point& low, const Point& high, Index rows, Index columns) const;

private:
    [[nodiscard]] Eigen::Array3i binOf(const Point& point) const;

    const Field& field_;
    Point lowest_;
    Point highest_;
    int side_; ///< Bins along each axis.
    std::vector<std::vector<int>> bins_;
};

} // namespace lenz
