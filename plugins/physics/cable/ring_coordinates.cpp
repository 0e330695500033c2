#include "ring_coordinates.hpp"

#include <fmt/core.h>

namespace lenz::cable {
namespace {

Block boundedBlock(std::string name, std::string unit, const Vector& start, double highest) {
    return {.name = std::move(name),
            .unit = std::move(unit),
            .start = start,
            .lower = Vector::Zero(start.size()),
            .upper = Vector::Constant(start.size(), highest),
            .scale = highest};
}

class Radii final : public RingCoordinates {
public:
    Radii(double radius, Index count) : radius_(radius), count_(count) {}

    std::vector<Block> blocks() const override {
        const Vector start = Vector::LinSpaced(count_ + 2, 0, radius_).segment(1, count_);
        return {boundedBlock("inner", "m", start, radius_), boundedBlock("outer", "m", start, radius_)};
    }

    Rings rings(ConstVectorView coordinates) const override {
        Rings result{Vector(2 * count_), Matrix::Zero(2 * count_, 2 * count_)};
        for (Index k = 0; k < count_; ++k) {
            const double inner = coordinates[k];
            const double outer = coordinates[count_ + k];
            const auto fault = [&](const char* cause) {
                return Infeasible(fmt::format("ring {}, from {:g} to {:g} m, {}.", k + 1, inner, outer, cause));
            };
            if (inner < 0 || outer > radius_) throw fault("reaches outside the cable");
            if (inner > outer) throw fault("has its inner radius above its outer one");
            if (k > 0 && inner < result.edges[2 * k - 1]) throw fault("does not lie outside the ring before it");
            result.edges[2 * k] = inner;
            result.edges[2 * k + 1] = outer;
            result.slopes(2 * k, k) = 2 * inner;
            result.slopes(2 * k + 1, count_ + k) = 2 * outer;
        }
        return result;
    }

private:
    double radius_;
    Index count_;
};

/// Of the section outside the earlier rings, a ring takes the fraction `lost`, and leaves the fraction `position` of
/// the rest on its inside. Every point of the unit box is a cable, so an intact one, or a hole on the axis, lies on a
/// bound.
class Fractions final : public RingCoordinates {
public:
    Fractions(double radius, Index count) : radius_(radius), count_(count) {}

    std::vector<Block> blocks() const override {
        const Vector evenly = Vector::LinSpaced(count_ + 1, static_cast<double>(count_) + 1, 1).cwiseInverse();
        return {boundedBlock("lost", "", Vector::Zero(count_), 1),
                boundedBlock("position", "", evenly.head(count_), 1)};
    }

    Rings rings(ConstVectorView coordinates) const override {
        if ((coordinates.array() < 0 || coordinates.array() > 1).any()) {
            throw Infeasible("a fraction outside 0 to 1 puts a ring outside the cable.");
        }
        Rings result{Vector(2 * count_), Matrix(2 * count_, 2 * count_)};
        double taken = 0; // The square of the last edge.
        Vector takenSlope = Vector::Zero(2 * count_);
        for (Index k = 0; k < count_; ++k) {
            const double lost = coordinates[k];
            const double position = coordinates[count_ + k];
            const double room = std::max(0.0, radius_ * radius_ - taken);
            for (const int side : {0, 1}) {
                const double share = position * (1 - lost) + side * lost;
                const Index edge = 2 * k + side;
                result.edges[edge] = std::min(radius_, std::sqrt(taken + share * room));
                result.slopes.row(edge) = (1 - share) * takenSlope;
                result.slopes(edge, k) = (side - position) * room;
                result.slopes(edge, count_ + k) = (1 - lost) * room;
            }
            taken += (position * (1 - lost) + lost) * room;
            takenSlope = result.slopes.row(2 * k + 1);
        }
        return result;
    }

private:
    double radius_;
    Index count_;
};

} // namespace

Option coordinatesOption() {
    return option::choice(
               "coordinates",
               "Rings by \"inner\" and \"outer\" radii, or by the fractions \"lost\" and \"position\", which "
               "suit a cable that may be intact.",
               {"radii", "fractions"})
        .byDefault("radii");
}

std::unique_ptr<const RingCoordinates> makeCoordinates(const Options& choice, double radius, Index count) {
    if (choice.text() == "radii") return std::make_unique<Radii>(radius, count);
    return std::make_unique<Fractions>(radius, count);
}

} // namespace lenz::cable
