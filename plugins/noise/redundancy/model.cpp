#include "summary.hpp"
#include "uncertainty.hpp"

#include <lenz/log.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/dense.hpp>
#include <lenz/sdk/penalties.hpp>
#include <lenz/sdk/phases.hpp>

#include <Eigen/Cholesky>

namespace lenz::redundancy {
namespace {

/// Without the rows of the core that only channels without a measurement need.
Jacobian::Factors withoutIdleRows(Jacobian::Factors factors) {
    std::vector<Index> used;
    Entries picks;
    for (Index row = 0; row < factors.core.rows(); ++row) {
        if (factors.mixing.col(row).squaredNorm() == 0) continue;
        picks.emplace_back(row, std::ssize(used), 1);
        used.push_back(row);
    }
    if (std::ssize(used) == factors.core.rows()) return factors;
    return {factors.mixing * sparseMatrix(factors.core.rows(), std::ssize(used), picks),
            factors.core(used, Eigen::all)};
}

Matrix seenThrough(const Matrix& map, const Matrix& covariance) { return map * Matrix(covariance * map.transpose()); }

/// A Jacobian is mixing · core, and whatever lies outside the range of the mixing is noise, whatever the parameters.
class Redundancy final : public NoiseModel {
public:
    Redundancy(const Options& options, const Context& context)
        : layout_(context.parameters), uncertainty_(options["uncertain"], context), floor_(options["floor"].number()),
          directions_(options["directions"].given() ? options["directions"].integer() : 0) {}

    Whitening estimate(const Evidence& evidence) const override {
        std::vector<NoiseSource> sources{{"channel", "× the stated error", sparseDiagonal(evidence.errors)}};
        sources.insert(sources.end(), evidence.sources.begin(), evidence.sources.end());
        const auto [mixing, core] = withoutIdleRows(evidence.jacobian->factors());
        const Variances variances = estimateVariances(sources, mixing, evidence.residual, floor_);
        if (variances.levels.front().typical == 0)
            logWarning("the data repeat too little of each other to tell their noise, so the stated errors stand.");
        Whitening whitening{.sparse = variances.whitening, .errors = variances.errors};
        summarize(sources, variances, whitening);
        if (uncertainty_.empty() && directions_ == 0) return whitening;

        // From here on, the data are taken in an orthonormal basis of the signals: L⁻¹ signalsᵀ.
        const SparseMatrix signals = variances.whitening * mixing;
        const Matrix gram = signals.transpose() * signals;
        const Matrix factor = gramFactor(gram);
        const Matrix fromCore = factor.triangularView<Eigen::Lower>().solve(gram);
        const Matrix identity = Matrix::Identity(gram.rows(), gram.rows());
        const Matrix doubt = seenThrough(fromCore, uncertainty_.covariance(core, evidence.parameters));
        Matrix rows = Matrix(identity + doubt).llt().matrixL().solve(identity);
        if (directions_ > 0 && directions_ < rows.rows()) {
            const Matrix signal = seenThrough(rows * fromCore, signalCovariance(core, evidence.parameters));
            rows = symmetricEigensystem(signal).vectors.rightCols(directions_).transpose() * rows;
        }
        rows = factor.triangularView<Eigen::Lower>().solve<Eigen::OnTheRight>(rows);
        whitening.dense = Matrix(rows * signals.transpose()) * variances.whitening;
        whitening.sparse.setIdentity();
        return whitening;
    }

private:
    /// That of the data if all that is estimated changed, independently, by a typical amount.
    Matrix signalCovariance(const Matrix& jacobian, const Vector& parameters) const {
        Vector changes = Vector::Zero(layout_.size());
        for (std::size_t b = 0; b < layout_.blocks().size(); ++b) {
            const Block& block = layout_.blocks()[b];
            if (block.role == Role::Fixed) continue;
            auto own = layout_.part(changes, b);
            own =
                actsByRatio(block) ? Vector(layout_.part(parameters, b)) : Vector::Constant(block.size(), block.scale);
            if (block.role == Role::Nuisance) own *= block.spread;
            if (block.field) own.array() /= shares(block).array().sqrt();
        }
        Matrix covariance = Matrix::Zero(jacobian.rows(), jacobian.rows());
        covariance.selfadjointView<Eigen::Lower>().rankUpdate(Matrix(jacobian * changes.asDiagonal()));
        return covariance.selfadjointView<Eigen::Lower>();
    }

    Layout layout_;
    Uncertainty uncertainty_;
    double floor_;
    int directions_; ///< 0 for all.
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<NoiseModel, Redundancy>(
        "redundancy", "Correlated noise, and each sensor's share in it, from data that repeat each other.",
        {option::number("floor", "", "The least noise of a channel, over its stated error.").positive().byDefault(0.1),
         Uncertainty::declaration(),
         option::integer("directions", "Keep only so many combinations of the data: those that say most.")
             .atLeast(1)
             .optional()});
}

} // namespace lenz::redundancy
