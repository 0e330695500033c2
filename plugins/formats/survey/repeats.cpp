#include "repeats.hpp"

#include <lenz/log.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::survey {
namespace {

struct Discrepancy {
    double size;
    double difference;
};

/// The standard deviation of one measurement, a + b · size, fitted in relative terms to groups of like size.
std::pair<double, double> fitErrorModel(std::vector<Discrepancy> pairs) {
    std::ranges::sort(pairs, {}, &Discrepancy::size);
    const auto groups = std::max<Index>(2, std::lround(std::sqrt(pairs.size()) / 2));
    Vector sizes = Vector::Zero(groups);
    Vector variances = Vector::Zero(groups);
    Vector counts = Vector::Zero(groups);
    for (Index i = 0; i < std::ssize(pairs); ++i) {
        const Index group = i * groups / std::ssize(pairs);
        sizes[group] += pairs[i].size * pairs[i].size;
        variances[group] += pairs[i].difference * pairs[i].difference / 2;
        counts[group] += 1;
    }
    // Each group asks that a · absolute + b · relative = 1. Instruments round, so no deviation counts as zero.
    sizes = sizes.cwiseQuotient(counts).cwiseSqrt();
    const Vector absolute = variances.cwiseQuotient(counts).cwiseSqrt().cwiseMax(1e-4 * sizes).cwiseInverse();
    const Vector relative = sizes.cwiseProduct(absolute);
    const double mixed = absolute.dot(relative);
    const double determinant = absolute.squaredNorm() * relative.squaredNorm() - mixed * mixed;
    const double a = (absolute.sum() * relative.squaredNorm() - relative.sum() * mixed) / determinant;
    const double b = (relative.sum() * absolute.squaredNorm() - absolute.sum() * mixed) / determinant;
    if (std::isfinite(a) && a > 0 && b > 0) return {a, b};
    if (std::isfinite(a) && a > 0) return {absolute.sum() / absolute.squaredNorm(), 0};
    return {0, relative.sum() / relative.squaredNorm()};
}

} // namespace

void omit(Dataset& data, Index row, const std::string& reason) {
    data.values(row) = std::numeric_limits<double>::quiet_NaN();
    data.omissions.push_back({data.place(row), reason});
}

void applyReciprocalErrors(Dataset& data, double reject) {
    constexpr std::size_t fewest = 10;
    const Matrix& labels = data.channels.labels;
    const auto signedValue = [&](Index i) {
        return ((labels(i, 0) < labels(i, 1)) == (labels(i, 2) < labels(i, 3)) ? 1 : -1) * data.values(i).real();
    };
    using Dipole = std::pair<double, double>;
    std::multimap<std::pair<Dipole, Dipole>, Index> unpaired;
    std::vector<Discrepancy> pairs;
    int rejected = 0;
    for (Index i = 0; i < labels.rows(); ++i) {
        if (!std::isfinite(data.values(i).real())) continue;
        const Dipole drive = std::minmax(labels(i, 0), labels(i, 1));
        const Dipole meter = std::minmax(labels(i, 2), labels(i, 3));
        const auto twin = unpaired.find({meter, drive});
        if (twin == unpaired.end()) {
            unpaired.emplace(std::pair(drive, meter), i);
            continue;
        }
        const Index j = unpaired.extract(twin).mapped();
        const Discrepancy pair{std::abs(signedValue(i) + signedValue(j)) / 2,
                               std::abs(signedValue(i) - signedValue(j))};
        if (pair.difference < reject * pair.size) {
            pairs.push_back(pair);
        } else {
            for (const Index row : {j, i}) omit(data, row, "it differs too much from its reciprocal");
            ++rejected;
        }
    }
    if (pairs.size() < fewest) {
        throw InputError(
            fmt::format("{}: reciprocal errors need at least {} pairs with drive and meter swapped. It has "
                        "{}, and {} more that differ by over {:g}%.",
                        data.source, fewest, pairs.size(), rejected, 100 * reject));
    }
    const auto [a, b] = fitErrorModel(pairs);
    data.errors = Complex(1, 1) * (a + b * data.values.array().abs());
    logInfo(fmt::format("{} reciprocal pairs give errors of {:.3g} Ω + {:.3g}%.", pairs.size(), a, 100 * b));
    if (rejected > 0)
        logWarning(fmt::format("{} reciprocal pairs differ by over {:g}%, and are left out.", rejected, 100 * reject));
}

void averageRepeats(Dataset& data) {
    constexpr double discordant = 0.2;
    std::map<std::array<double, 4>, std::vector<Index>> repeats;
    std::vector<Index> kept;
    const Matrix& labels = data.channels.labels;
    for (Index i = 0; i < labels.rows(); ++i) {
        std::vector<Index>& rows = repeats[{labels(i, 0), labels(i, 1), labels(i, 2), labels(i, 3)}];
        const bool present = std::isfinite(data.values(i).real());
        if (rows.empty() || !present) kept.push_back(i);
        if (present) rows.push_back(i);
    }
    if (std::ssize(kept) == labels.rows()) return;
    int repeated = 0;
    int apart = 0;
    for (const auto& [quadrupole, rows] : repeats) {
        if (rows.size() < 2) continue;
        const Vector values = data.values(rows, 0).real();
        data.values(rows.front()) = values.mean();
        if (data.errors.size() > 0) data.errors(rows.front()) = data.errors(rows, 0).mean();
        ++repeated;
        apart += values.maxCoeff() - values.minCoeff() > discordant * std::abs(values.mean()) ? 1 : 0;
    }
    logWarning(fmt::format(
        "{}: {} quadrupoles are repeated, and count by their means. In {} of them the values differ by over {:g}%.",
        data.source, repeated, apart, 100 * discordant));
    data = selectRows(std::move(data), kept);
}

} // namespace lenz::survey
