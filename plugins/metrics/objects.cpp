#include "grid_images.hpp"

#include <lenz/metric.hpp>
#include <lenz/sdk/objects.hpp>
#include <lenz/sdk/statistics.hpp>

namespace lenz::metrics {
namespace {

/// 1 at the points that belong to it, and 0 elsewhere.
using Region = Vector;

Region above(const Vector& values, double level) { return (values.array() > level).cast<double>(); }

Vector centroid(const Matrix& points, const Region& region) { return points * region / region.sum(); }

/// Single cells beside a sensor do not set it.
double quantile(const Vector& values, double fraction = 0.998) {
    return weightedQuantile(values, Vector::Ones(values.size()), fraction);
}

struct Target {
    double sign;
    Region region;
};

/// The connected parts of the true contrast, each down to half of its own peak.
std::vector<Target> trueObjects(const Vector& contrast, const std::vector<Field::Link>& links, double least) {
    std::vector<Label> labels(contrast.size(), Label::Background);
    for (Index i = 0; i < contrast.size(); ++i) {
        if (std::abs(contrast[i]) > least) labels[i] = contrast[i] < 0 ? Label::Lower : Label::Higher;
    }
    std::vector<Target> objects;
    for (const std::vector<int>& part : connectedParts(links, labels)) {
        Vector own = Vector::Zero(contrast.size());
        own(part) = contrast(part).cwiseAbs();
        objects.push_back({std::copysign(1.0, contrast[part.front()]), above(own, own.maxCoeff() / 2)});
    }
    return objects;
}

/// The mean distance from each object to the centroid of what is `found` nearer to it than to others of its sign, down
/// to half of the peak there. Absent if an object has left no trace.
std::optional<double> positionError(const Matrix& points, const std::vector<Target>& objects, const Vector& found) {
    double sum = 0;
    for (const Target& object : objects) {
        const Vector centre = centroid(points, object.region);
        const Vector distances = (points.colwise() - centre).colwise().norm();
        Vector nearby = object.sign * found;
        for (const Target& other : objects) {
            if (other.sign != object.sign) continue;
            // The margin lets objects with one centre, such as a ring and its core, share the image.
            const Vector rival = (points.colwise() - centroid(points, other.region)).colwise().norm();
            nearby = nearby.cwiseProduct(above(rival - distances, -0.02 * distances.maxCoeff()));
        }
        const Region own = above(nearby, std::max(0.0, quantile(nearby) / 2));
        if (own.isZero(0)) return std::nullopt;
        sum += (centroid(points, own) - centre).norm();
    }
    return sum / static_cast<double>(objects.size());
}

/// The figures of merit of GREIT, for one target whose contrast, like that of the image, is positive.
Quantities greitFigures(const Matrix& points, const Region& target, const Vector& wanted, const Vector& found) {
    const Region blob = above(found, quantile(found) / 4);
    const Vector middle = points.rowwise().mean();
    const Vector centre = centroid(points, blob);
    const double part = blob.mean();
    const Vector distances = (points.colwise() - centre).colwise().norm();
    const Region outside = above(distances, quantile(distances, part)); // Of the circle that is as large as the blob.
    return {{"amplitude", found.sum() / wanted.sum()},
            {"radial_error", (centroid(points, target) - middle).norm() - (centre - middle).norm(), "m"},
            {"resolution", std::pow(part, 1 / static_cast<double>(points.rows()))},
            {"deformation", blob.dot(outside) / blob.sum()},
            {"ringing", (-found).cwiseMax(0).dot(outside) / (found.sum() - found.dot(outside))}};
}

class Objects final : public Metric {
public:
    Quantities score(const State& result, const State& truth) const override {
        const std::optional<GridImages> images = onGrid(result, truth);
        if (!images) return {};
        const double least = 1e-6 * images->wanted.cwiseAbs().maxCoeff();
        Vector wanted = images->wanted - images->background;
        Vector found = images->found - images->background;
        if (above(wanted.cwiseAbs(), least).mean() > 0.95) { // The method had to find the background too.
            wanted.array() -= quantile(wanted, 0.5);
            found.array() -= quantile(found, 0.5);
        }
        const std::vector<Target> objects = trueObjects(wanted, images->links, least);
        if (objects.empty() || objects.size() > mostObjects) return {};
        Vector trueSigns = Vector::Zero(wanted.size());
        for (const Target& object : objects) trueSigns += object.sign * object.region;

        // A sign is cut at half of its own peak or, if the truth lacks it, of the other's.
        const auto cut = [&](double sign) {
            const double present = (sign * trueSigns).maxCoeff() > 0 ? sign : -sign;
            return above(sign * found, std::max(least, quantile(present * found) / 2));
        };
        const Vector signs = cut(1) - cut(-1);
        const double both = above(signs.cwiseProduct(trueSigns), 0).sum();
        Quantities scores{{"overlap", both / (signs.lpNorm<1>() + trueSigns.lpNorm<1>() - both)},
                          {"size_ratio", signs.lpNorm<1>() / trueSigns.lpNorm<1>()}};
        const std::optional<double> position =
            positionError(images->points, objects, found.cwiseProduct(above(found.cwiseAbs(), least)));
        if (position) scores.push_back({"position_error", *position, "m"});
        if (position && objects.size() == 1) {
            const auto& [sign, region] = objects.front();
            const Quantities figures = greitFigures(images->points, region, sign * wanted, sign * found);
            scores.insert(scores.end(), figures.begin(), figures.end());
        }
        return scores;
    }

private:
    static constexpr std::size_t mostObjects = 50;
};

} // namespace

void declareObjects(Registrar& registrar) {
    registrar.add<Metric, Objects>("objects", "The overlap, size and position of objects, and GREIT's figures for one.")
        .priority = 5;
}

} // namespace lenz::metrics
