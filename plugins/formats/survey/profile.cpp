#include "profile.hpp"

#include <lenz/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::survey {

Profile::Profile(const Vector& x, const Vector& heights, bool alongGround, const std::string& source)
    : points_(2, x.size()), horizontal_(x), distances_(x) {
    double shortening = 0;
    for (Index i = 1; i < x.size(); ++i) {
        const double step = x[i] - x[i - 1];
        const double rise = std::abs(heights[i] - heights[i - 1]);
        if (!(step > 0)) throw InputError(fmt::format("{}: x must rise, but {} follows {}.", source, x[i], x[i - 1]));
        if (alongGround && rise >= step) {
            throw InputError(fmt::format("{}: x is said to run along the ground, but from {} to {} the height changes "
                                         "by {:g}, which is more.",
                                         source, x[i - 1], x[i], rise));
        }
        shortening += alongGround ? step - std::sqrt(step * step - rise * rise) : std::hypot(step, rise) - step;
        if (alongGround) horizontal_[i] -= shortening;
        if (!alongGround) distances_[i] += shortening;
    }
    points_ << horizontal_.transpose(), heights.transpose();
}

Eigen::Vector2d Profile::along(const Vector& measure, double wanted) const {
    const Index next = std::ranges::upper_bound(measure, wanted) - measure.begin();
    const Index last = std::max<Index>(0, next - 1);
    if (next == 0 || next == measure.size()) return points_.col(last) + Eigen::Vector2d(wanted - measure[last], 0);
    const double part = (wanted - measure[last]) / (measure[next] - measure[last]);
    return (1 - part) * points_.col(last) + part * points_.col(next);
}

} // namespace lenz::survey
