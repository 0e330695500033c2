#include "imaging.hpp"

#include <lenz/sdk/line_search.hpp>

namespace lenz::linear {
namespace {

/// s ← s − λ P Jᵀ(J s + r). Plainly P = M⁻¹ / σ₁², with σ₁ the largest singular value. The hybrid has
/// P = (JᵀJ + w M)⁻¹, which brings all singular values above √w in at once.
class Landweber final : public LinearAlgorithm {
public:
    Landweber(const Options& options, const Context& context)
        : LinearAlgorithm(options, context), relaxation_(options["relaxation"].number()),
          projected_(options["projected"].boolean()), hybrid_(options["hybrid"].boolean()),
          damping_(options["damping"].number()) {}

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        Imaging imaging(*this, problem, monitor);
        const Vector& strengths = imaging.spectrum().strengths();
        const double strongest = std::max(strengths.maxCoeff(), std::numeric_limits<double>::min());
        const double weight = damping_ * strongest;
        const Matrix images = hybrid_ ? imaging.spectrum().images() : Matrix();
        const auto precondition = [&](const Vector& gradient) -> Vector {
            const Vector plain = imaging.metric().apply(gradient);
            if (!hybrid_) return plain / strongest;
            return (plain - images * Vector((images.transpose() * gradient).array() / (strengths.array() + weight))) /
                   weight;
        };

        const Vector& start = imaging.start().unknowns;
        Vector unknowns = start;
        while (imaging.proceed(unknowns - start)) {
            const Vector gradient = imaging.gradient(unknowns - start);
            if (!projected_) {
                unknowns -= relaxation_ * precondition(gradient);
                continue;
            }
            const Vector free = freeToDescend(problem.unknowns(), unknowns, gradient);
            const Vector ascent = free.cwiseProduct(precondition(free.cwiseProduct(gradient)));
            unknowns = clampToBounds(problem, unknowns - relaxation_ * lengthOf(ascent, gradient, imaging) * ascent);
        }
        return imaging.outcome();
    }

private:
    /// With some unknowns held, the hybrid's P is too bold for the others, so its step ends at the least misfit.
    double lengthOf(const Vector& ascent, const Vector& gradient, const Imaging& imaging) const {
        return hybrid_ ? std::min(1.0, imaging.bestLength(-ascent, gradient)) : 1;
    }

    double relaxation_;
    bool projected_;
    bool hybrid_;
    double damping_;
};

} // namespace

void declareLandweber(Registrar& registrar) {
    registrar.add<Algorithm, Landweber>(
        "landweber", "Linear imaging by short steps down the gradient, stopped early.",
        LinearAlgorithm::options(
            5000,
            {option::number("relaxation", "", "The step's length times the largest curvature. From 2 on it diverges.")
                 .positive()
                 .byDefault(1.5),
             option::boolean("projected", "Keep every iterate within the bounds, and not only the result.")
                 .byDefault(true),
             option::boolean("hybrid", "Precondition by Tikhonov's inverse, which takes far fewer iterations.")
                 .byDefault(false),
             option::number("damping", "", "The hybrid's weight, relative to the largest curvature.")
                 .positive()
                 .byDefault(0.01)}));
}

} // namespace lenz::linear
