#include "variances.hpp"

#include <lenz/sdk/disjoint_sets.hpp>
#include <lenz/sdk/statistics.hpp>

#include <Eigen/Cholesky>

#include <span>

namespace lenz::redundancy {
namespace {

/// Columns of a sparse matrix, as a dense one on some rows.
struct Columns {
    std::vector<Index> numbers;
    Matrix values;
};

/// Data that share no draw with the others.
struct Group {
    std::vector<Index> rows;
    Columns draws;
    Columns signals;
    Matrix whitening;
};

/// `transposed` has a column for each datum.
Columns columnsOn(const SparseMatrix& transposed, const std::vector<Index>& rows) {
    std::map<Index, Vector> columns;
    for (Index i = 0; i < std::ssize(rows); ++i) {
        for (SparseMatrix::InnerIterator entry(transposed, rows[i]); entry; ++entry)
            columns.try_emplace(entry.row(), Vector::Zero(std::ssize(rows))).first->second[i] = entry.value();
    }
    Columns result{{}, Matrix(std::ssize(rows), std::ssize(columns))};
    for (const auto& [number, values] : columns) {
        result.values.col(std::ssize(result.numbers)) = values;
        result.numbers.push_back(number);
    }
    return result;
}

std::vector<Group> groupsOf(const SparseMatrix& draws, const SparseMatrix& signals) {
    DisjointSets sets(draws.rows());
    for (Index draw = 0; draw < draws.cols(); ++draw)
        sets.join(std::span(draws.innerIndexPtr() + draws.outerIndexPtr()[draw], draws.col(draw).nonZeros()));
    std::map<int, std::vector<Index>> rows;
    for (int row = 0; row < draws.rows(); ++row) rows[sets.root(row)].push_back(row);
    const SparseMatrix drawsByRow = draws.transpose();
    const SparseMatrix signalsByRow = signals.transpose();
    std::vector<Group> groups;
    groups.reserve(rows.size());
    for (const auto& [root, own] : rows)
        groups.push_back({own, columnsOn(drawsByRow, own), columnsOn(signalsByRow, own)});
    return groups;
}

void whiten(std::vector<Group>& groups, const Vector& deviations) {
    for (Group& group : groups) {
        const Matrix root = group.draws.values * deviations(group.draws.numbers).asDiagonal();
        group.whitening =
            Matrix(root * root.transpose()).llt().matrixL().solve(Matrix::Identity(root.rows(), root.rows()));
    }
}

/// For each draw, the square of its best estimate, and the degrees of freedom that the residual gives it.
Eigen::ArrayX2d evidenceFor(const std::vector<Group>& groups, const Vector& deviations, const Vector& residual,
                            Index signalCount) {
    std::vector<Matrix> signals;
    Matrix gram = Matrix::Zero(signalCount, signalCount);
    Vector seen = Vector::Zero(signalCount);
    for (const Group& group : groups) {
        const Matrix& own = signals.emplace_back(group.whitening * group.signals.values);
        gram(group.signals.numbers, group.signals.numbers) += Matrix(own.transpose() * own);
        seen(group.signals.numbers) += own.transpose() * (group.whitening * Vector(residual(group.rows)));
    }
    const Matrix root =
        gramFactor(gram).triangularView<Eigen::Lower>().solve(Matrix::Identity(signalCount, signalCount));
    const Matrix inverse = root.transpose() * root;
    const Vector fitted = root.transpose() * (root * seen);

    Eigen::ArrayX2d sums = Eigen::ArrayX2d::Zero(deviations.size(), 2);
    for (std::size_t g = 0; g < groups.size(); ++g) {
        const Group& group = groups[g];
        const std::vector<Index>& used = group.signals.numbers;
        const Matrix draws =
            group.whitening * Matrix(group.draws.values * deviations(group.draws.numbers).asDiagonal());
        const Vector rest = group.whitening * Vector(residual(group.rows)) - signals[g] * Vector(fitted(used));
        const Matrix explained = Matrix(signals[g] * Matrix(inverse(used, used))) * signals[g].transpose();
        sums(group.draws.numbers, 0) =
            (deviations(group.draws.numbers).array() * (draws.transpose() * rest).array()).square();
        sums(group.draws.numbers, 1) =
            draws.cwiseProduct(draws - explained * draws).colwise().sum().cwiseMax(0).transpose();
    }
    return sums;
}

/// Sets each draw's deviation from the evidence for all of a source's draws.
Level pool(const NoiseSource& source, const Eigen::ArrayX2d& sums, double floor, Eigen::Ref<Vector> deviations) {
    constexpr double trust = 3; // The degrees of freedom that the median counts for.
    const auto sensorOf = [&](Index draw) { return source.sensors.empty() ? 0 : source.sensors[draw]; };
    std::map<int, Eigen::Array2d> totals;
    for (Index draw = 0; draw < sums.rows(); ++draw)
        totals.try_emplace(sensorOf(draw), Eigen::Array2d::Zero()).first->second += sums.row(draw).transpose();
    if (sums.col(1).sum() < 1e-3) return {};
    Vector variances(std::ssize(totals));
    Vector freedoms(variances.size());
    Index next = 0;
    for (const auto& [sensor, total] : totals) {
        variances[next] = total[1] > 0 ? total[0] / total[1] : 0;
        freedoms[next++] = total[1];
    }
    const double typical = std::max(floor * floor, weightedQuantile(variances, freedoms, 0.5));
    Level level{std::sqrt(typical)};
    for (const auto& [sensor, total] : totals)
        level.bySensor[sensor] = std::max(floor, std::sqrt((total[0] + trust * typical) / (total[1] + trust)));
    for (Index draw = 0; draw < sums.rows(); ++draw) deviations[draw] = level.bySensor[sensorOf(draw)];
    return level;
}

SparseMatrix joined(const std::vector<Group>& groups, Index count) {
    Entries entries;
    for (const Group& group : groups) {
        for (Index j = 0; j < group.whitening.cols(); ++j) {
            for (Index i = j; i < group.whitening.rows(); ++i)
                entries.emplace_back(group.rows[i], group.rows[j], group.whitening(i, j));
        }
    }
    return sparseMatrix(count, count, entries);
}

} // namespace

Matrix gramFactor(Matrix gram) {
    gram.diagonal() = (gram.diagonal().array() > 0).select((1 + 1e-10) * gram.diagonal(), 1);
    return gram.llt().matrixL();
}

Variances estimateVariances(const std::vector<NoiseSource>& sources, const SparseMatrix& signals,
                            const Vector& residual, double floor) {
    constexpr int fewestPasses = 3;
    constexpr int passes = 12;
    constexpr double settled = 0.03; // The change of the first source's level.
    constexpr double fewest = 20;    // Degrees of freedom give a level to 16%.
    Entries entries;
    std::vector<Index> starts{0};
    for (const NoiseSource& source : sources) {
        appendBlock(entries, source.effect, 0, starts.back());
        starts.push_back(starts.back() + source.effect.cols());
    }
    const SparseMatrix draws = sparseMatrix(residual.size(), starts.back(), entries);
    std::vector<Group> groups = groupsOf(draws, signals);

    // At first, all sources contribute alike.
    Vector deviations(draws.cols());
    for (std::size_t s = 0; s < sources.size(); ++s) {
        const double size = sources[s].effect.blueNorm(); // Unlike `norm`, it takes an empty matrix.
        deviations.segment(starts[s], sources[s].effect.cols())
            .setConstant(size > 0 ? sources[0].effect.blueNorm() / size : 0);
    }
    Variances result{std::vector<Level>(sources.size())};
    for (int pass = 0; pass < passes; ++pass) {
        whiten(groups, deviations);
        const Eigen::ArrayX2d sums = evidenceFor(groups, deviations, residual, signals.cols());
        result.redundancy = sums.col(1).sum();
        if (result.redundancy < fewest) {
            deviations.tail(draws.cols() - starts[1]).setZero();
            break;
        }
        const double before = deviations[0];
        for (std::size_t s = 0; s < sources.size(); ++s) {
            const Index count = sources[s].effect.cols();
            result.levels[s] = pool(sources[s], sums.middleRows(starts[s], count), s == 0 ? floor : 0,
                                    deviations.segment(starts[s], count));
        }
        if (pass >= fewestPasses && std::abs(deviations[0] / before - 1) < settled) break;
    }
    whiten(groups, deviations);
    result.whitening = joined(groups, residual.size());
    result.errors = (draws.cwiseAbs2() * deviations.cwiseAbs2()).cwiseSqrt();
    return result;
}

} // namespace lenz::redundancy
