#include <lenz/norms.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/penalties.hpp>

namespace lenz {
namespace {

/// L mean(|∇x|) + sparsity · mean(|x − level|), with L the extent of the field, the level the median of x, and the
/// corners at 0 rounded.
/// The curvature is that of the parabola that touches the penalty from above (lagged diffusivity).
class TotalVariation final : public Regularizer, public HasNorms {
public:
    TotalVariation(const Options& options, const Context& context)
        : field_(fieldOf(context.unknowns)), shares_(shares(context.unknowns)),
          isotropic_(options["isotropic"].boolean()), sparsity_(options["sparsity"].number()),
          smoothing_(options["smoothing"].number()), extent_(extent(field_)) {}

    Penalty evaluate(ConstVectorView deviation) const override {
        Penalty penalty;
        const Vector strengths = isotropic_ ? byCells(deviation, penalty.value) : byFaces(deviation, penalty.value);
        penalty.curvature = linkMatrix(field_, strengths);
        penalty.gradient = penalty.curvature * deviation;
        if (sparsity_ > 0) addSparsity(deviation, penalty);
        return penalty;
    }

    /// A jump is an entry of its face's norm, or of those of both its cells.
    std::vector<NormSum> norms() const override {
        const double scale = extent_ / field_.weights.sum();
        const Index count = isotropic_ ? shares_.size() : std::ssize(field_.links);
        Vector smoothing = isotropic_ ? Vector(smoothing_ * shares_) : Vector(count);
        Entries jumps;
        Entries members;
        const auto add = [&](Index group, const Field::Link& link, double factor) {
            jumps.emplace_back(std::ssize(members), link.first, factor);
            jumps.emplace_back(std::ssize(members), link.second, -factor);
            members.emplace_back(group, std::ssize(members), 1);
        };
        for (const Field::Link& link : field_.links) {
            if (isotropic_) {
                for (const int cell : {link.first, link.second})
                    add(cell, link, shares_[cell] * std::sqrt(conductance(link) / field_.weights[cell]));
            } else {
                smoothing[std::ssize(members)] = scale * link.area * smoothing_ * link.distance / extent_;
                add(std::ssize(members), link, scale * link.area);
            }
        }
        return {{sparseMatrix(std::ssize(members), shares_.size(), jumps),
                 sparseMatrix(count, std::ssize(members), members), smoothing}};
    }

private:
    double conductance(const Field::Link& link) const { return extent_ * extent_ * link.area / link.distance / 2; }

    /// The level minimizes the term, so its own change adds nothing to the gradient.
    void addSparsity(ConstVectorView deviation, Penalty& penalty) const {
        const auto sizesFrom = [&](double level) -> Vector {
            return ((deviation.array() - level).square() + smoothing_ * smoothing_).sqrt();
        };
        double low = deviation.minCoeff();
        double high = deviation.maxCoeff();
        for (int bisection = 0; bisection < 50; ++bisection) {
            const double level = (low + high) / 2;
            ((shares_.array() * (deviation.array() - level) / sizesFrom(level).array()).sum() > 0 ? low : high) = level;
        }
        const Vector sizes = sizesFrom(low);
        const Vector stiffness = sparsity_ * shares_.cwiseQuotient(sizes);
        penalty.value += sparsity_ * (shares_.dot(sizes) - smoothing_);
        penalty.gradient.array() += stiffness.array() * (deviation.array() - low);
        penalty.curvature += sparseDiagonal(stiffness);
    }

    // Each of these adds its term to `value`, and gives the links' strengths in the curvature.

    /// Σ area · |jump| is exact for an image that is constant in each cell, but favours outlines along the mesh's
    /// lines.
    Vector byFaces(ConstVectorView deviation, double& value) const {
        const double scale = extent_ / field_.weights.sum();
        Vector strengths(std::ssize(field_.links));
        Index next = 0;
        for (const Field::Link& link : field_.links) {
            const double rounding = smoothing_ * link.distance / extent_;
            const double jump = std::hypot(deviation[link.first] - deviation[link.second], rounding);
            value += scale * link.area * (jump - rounding);
            strengths[next++] = scale * link.area / jump;
        }
        return strengths;
    }

    /// A cell's |∇x|² comes from all of its faces together: each gives it half of its share in ∫ |∇x|².
    Vector byCells(ConstVectorView deviation, double& value) const {
        Vector energies = Vector::Zero(deviation.size());
        for (const Field::Link& link : field_.links) {
            const double jump = deviation[link.first] - deviation[link.second];
            for (const int cell : {link.first, link.second}) energies[cell] += conductance(link) * jump * jump;
        }
        const Vector slopes = (energies.array() / field_.weights.array() + smoothing_ * smoothing_).sqrt();
        value += shares_.dot(slopes) - smoothing_;

        const double volume = field_.weights.sum();
        Vector strengths(std::ssize(field_.links));
        Index next = 0;
        for (const Field::Link& link : field_.links) {
            strengths[next++] = conductance(link) * (1 / slopes[link.first] + 1 / slopes[link.second]) / volume;
        }
        return strengths;
    }

    Field field_;
    Vector shares_;
    bool isotropic_;
    double sparsity_;
    double smoothing_;
    double extent_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Regularizer, TotalVariation>(
        "tv", "Total variation: prefers flat regions with sharp edges.",
        {option::boolean(
             "isotropic",
             "Measure slopes in cells. If false, sum the jumps across faces: edges are sharper, but follow the mesh.")
             .byDefault(true),
         option::number("sparsity", "",
                        "Adds this times mean |x − median|, which prefers small objects on a flat background.")
             .atLeast(0)
             .byDefault(0),
         option::number("smoothing", "", "Changes below this, across the whole image, are penalized quadratically.")
             .positive()
             .byDefault(0.05)});
}

} // namespace lenz
