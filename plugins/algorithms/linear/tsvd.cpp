#include "imaging.hpp"

#include <lenz/log.hpp>

#include <fmt/core.h>

namespace lenz::linear {
namespace {

/// s = −Σ (uᵢᵀr / σᵢ) vᵢ over the largest singular values σᵢ.
class TruncatedSvd final : public LinearAlgorithm, public Linear {
public:
    TruncatedSvd(const Options& options, const Context& context)
        : LinearAlgorithm(options, context), rank_(options["rank"].given() ? options["rank"].integer() : 0) {}

    Outcome run(const Problem& problem, Monitor& monitor) const override {
        Imaging imaging(*this, problem, monitor);
        const Vector strengths = imaging.spectrum().strengths().reverse();
        const Vector amplitudes = imaging.spectrum().amplitudes().reverse();
        const Matrix images = imaging.spectrum().images().rowwise().reverse();
        const Index usable = usableRank(imaging.spectrum());
        const auto truncated = [&](Index rank) -> Vector {
            return -images.leftCols(rank) * amplitudes.head(rank).cwiseQuotient(strengths.head(rank));
        };
        if (rank_ > usable)
            logWarning(fmt::format("the rank is {}, but only {} singular values stand above rounding.", rank_, usable));
        if (const Index rank = std::min(rank_, usable); rank_ > 0)
            return imaging.accept(truncated(rank), strengths[std::max<Index>(rank - 1, 0)]);

        // A symmetric sensor has pairs of equal values, and one of a pair alone would skew the image.
        std::vector<Index> ranks{0};
        while (imaging.proceed(truncated(ranks.back()))) {
            Index rank = std::min(ranks.back() + 1, usable);
            while (rank < usable && strengths[rank] > 0.98 * strengths[ranks.back()]) ++rank;
            ranks.push_back(rank);
        }
        Outcome outcome = imaging.outcome();
        for (Quantity& detail : outcome.details) {
            if (detail.name != "steps") continue;
            detail = {"rank", static_cast<double>(ranks.at(std::lround(std::get<double>(detail.value))))};
        }
        return outcome;
    }

    std::optional<LinearMap> linearMap(const Problem& problem, const Outcome& outcome) const override {
        const auto chosen = std::ranges::find(outcome.details, "rank", &Quantity::name);
        if (rank_ == 0 && chosen == outcome.details.end()) return std::nullopt;
        Unwatched monitor;
        const Imaging imaging(*this, problem, monitor);
        const RegularizedSystem& spectrum = imaging.spectrum();
        const Index rank =
            std::min(rank_ > 0 ? rank_ : std::lround(std::get<double>(chosen->value)), usableRank(spectrum));
        const Matrix modes =
            spectrum.modes().rightCols(rank) * spectrum.strengths().tail(rank).cwiseInverse().asDiagonal();
        return imaging.mapOf(spectrum.images().rightCols(rank) * modes.transpose());
    }

private:
    static Index usableRank(const RegularizedSystem& spectrum) {
        return (spectrum.strengths().array() > 1e-13 * spectrum.strengths().maxCoeff()).count();
    }

    Index rank_;
};

} // namespace

void declareTsvd(Registrar& registrar) {
    registrar.add<Algorithm, TruncatedSvd>(
        "tsvd", "Linear imaging by the truncated singular value decomposition.",
        {option::integer("rank", "How many values to keep; by default, enough for the noise level.")
             .atLeast(1)
             .optional()});
}

} // namespace lenz::linear
