#include "site.hpp"

#include <fmt/format.h>

#include <random>

namespace lenz::conformance {

Vector scattered(Index size, unsigned seed) {
    std::mt19937 generator(seed);
    std::uniform_real_distribution uniform(-0.5, 0.5);
    Vector entries(size);
    for (double& entry : entries) {
        entry = uniform(generator);
        entry += std::copysign(0.5, entry);
    }
    return entries;
}

Site::Site(const Layout& layout, const Vector& centre, const Vector& sizes, const Function& function)
    : layout_(layout) {
    const Vector spans = sizes.cwiseMin(layout.upper() - layout.lower());
    for (const double distance : {0.05, 0.01, 0.002, 0.0}) {
        point_ = centre + inwards(centre, distance * spans.cwiseProduct(scattered(spans.size(), 1)));
        try {
            value_ = function(point_);
            break;
        } catch (const Infeasible&) {
            if (distance == 0) throw;
        }
    }
    direction_ = inwards(point_, reach * spans.cwiseProduct(scattered(spans.size(), 2))) / reach;
}

Vector Site::inwards(const Vector& from, Vector step) const {
    const Vector lower = layout_.lower();
    const Vector upper = layout_.upper();
    for (Index i = 0; i < step.size(); ++i) {
        if (from[i] + step[i] < lower[i] || from[i] + step[i] > upper[i]) step[i] = -step[i];
    }
    return step;
}

Vector Site::direction(std::size_t block) const {
    Vector direction = Vector::Zero(layout_.size());
    layout_.part(direction, block) = layout_.part(direction_, block);
    return direction;
}

std::string Site::nameOf(std::size_t block, Index entry) const {
    const Block& own = layout_.blocks()[block];
    if (own.size() == 1) return own.name;
    std::string name = fmt::format("{}[{}]", own.name, entry);
    if (!own.field) return name;
    const Vector place = own.field->points.col(entry);
    return fmt::format("{} at ({:.3g})", name, fmt::join(place.begin(), place.end(), ", "));
}

} // namespace lenz::conformance
