#include "profile.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/table.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::crucible {
namespace {

/// A point (r, z) is the complex number r + iz.
struct Knot {
    Complex point;
    int line;
};

std::vector<Knot> readKnots(const std::filesystem::path& file) {
    const TextTable table(file);
    const bool bare = table.header().empty() && table.width() == 2;
    const Vector r = bare ? table.numbers(0) : table.required("r");
    const Vector z = bare ? table.numbers(1) : table.required("z");
    const double onAxis = 1e-6 * r.cwiseAbs().maxCoeff();
    std::vector<Knot> knots;
    for (Index i = 0; i < r.size(); ++i) {
        if (!std::isfinite(r[i] + z[i]) || r[i] < -onAxis) {
            throw table.error(i, table.column("r").value_or(0), "a point needs a height, and a radius of at least 0.");
        }
        const Complex point(r[i] > onAxis ? r[i] : 0, z[i]);
        if (knots.empty() || point != knots.back().point) knots.push_back({point, table.lines()[i]});
    }
    if (knots.front().point.imag() > knots.back().point.imag()) std::ranges::reverse(knots);
    return knots;
}

void checkKnots(const std::vector<Knot>& knots, const std::string& source) {
    constexpr std::size_t fewest = 5;
    if (knots.size() < fewest) throw InputError(fmt::format("{}: a profile needs at least {} points.", source, fewest));
    const auto side = [&](std::size_t segment, std::size_t knot) {
        return (std::conj(knots[segment + 1].point - knots[segment].point) * (knots[knot].point - knots[segment].point))
            .imag();
    };
    for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
        if (i > 0 && knots[i].point.real() == 0) {
            throw InputError(
                fmt::format("{}, line {}: only the profile's ends may lie on the axis.", source, knots[i].line));
        }
        for (std::size_t j = i + 2; j + 1 < knots.size(); ++j) {
            if (knots[i].point != knots[j].point &&
                (side(i, j) * side(i, j + 1) >= 0 || side(j, i) * side(j, i + 1) >= 0))
                continue;
            throw InputError(
                fmt::format("{}: the profile crosses itself, at lines {} and {}. Its points must be in order along it.",
                            source, knots[i].line, knots[j].line));
        }
    }
    if (knots.back().point.real() != 0) {
        throw InputError(
            fmt::format("{}, line {}: the profile's top must lie on the axis, at r = 0.", source, knots.back().line));
    }
}

class Spline {
public:
    explicit Spline(const std::vector<Knot>& knots) {
        // Mirroring through the axis makes the poles smooth. A spline forgets its ends by a factor of 4 at each knot.
        const std::size_t mirrored = std::min<std::size_t>(knots.size() - 1, 30);
        const std::size_t lead = knots.front().point.real() == 0 ? mirrored : 0;
        for (std::size_t i = lead; i > 0; --i) points_.push_back(-std::conj(knots[i].point));
        for (const Knot& knot : knots) points_.push_back(knot.point);
        for (std::size_t i = 1; i <= mirrored; ++i) points_.push_back(-std::conj(knots[knots.size() - 1 - i].point));
        lengths_.push_back(0);
        for (std::size_t i = 1; i < points_.size(); ++i)
            lengths_.push_back(lengths_.back() + std::abs(points_[i] - points_[i - 1]));
        from_ = lengths_[lead];
        to_ = lengths_[lead + knots.size() - 1];
        findBends();
    }

    MeridianPoint operator()(double t) const {
        const double s = std::lerp(from_, to_, t);
        const auto i = std::max<std::ptrdiff_t>(1, std::ranges::lower_bound(lengths_, s) - lengths_.begin());
        const double h = lengths_[i] - lengths_[i - 1];
        const double b = (s - lengths_[i - 1]) / h;
        const double a = 1 - b;
        const Complex point = a * points_[i - 1] + b * points_[i] +
                              h * h / 6 * ((a * a - 1) * a * bends_[i - 1] + (b * b - 1) * b * bends_[i]);
        const Complex tangent =
            (points_[i] - points_[i - 1]) / h + h / 6 * ((1 - 3 * a * a) * bends_[i - 1] + (3 * b * b - 1) * bends_[i]);
        const double meridional =
            (std::conj(tangent) * (a * bends_[i - 1] + b * bends_[i])).imag() / std::pow(std::abs(tangent), 3);
        const double around =
            point.real() > 1e-6 * (to_ - from_) ? tangent.imag() / std::abs(tangent) / point.real() : meridional;
        return {point.real(), point.imag(), (to_ - from_) * tangent.real(), (to_ - from_) * tangent.imag(),
                meridional + around};
    }

private:
    /// The second derivatives at the knots, by tridiagonal elimination. They are constant on the two end segments.
    void findBends() {
        const std::size_t last = points_.size() - 1;
        std::vector<double> factors(last + 1, -1);
        bends_.assign(last + 1, 0);
        for (std::size_t i = 1; i < last; ++i) {
            const double before = lengths_[i] - lengths_[i - 1];
            const double after = lengths_[i + 1] - lengths_[i];
            const Complex turn = (points_[i + 1] - points_[i]) / after - (points_[i] - points_[i - 1]) / before;
            const double pivot = 2 * (before + after) - before * factors[i - 1];
            factors[i] = after / pivot;
            bends_[i] = (6.0 * turn - before * bends_[i - 1]) / pivot;
        }
        bends_[last] = bends_[last - 1] / (1 + factors[last - 1]);
        for (std::size_t i = last; i-- > 0;) bends_[i] -= factors[i] * bends_[i + 1];
    }

    std::vector<Complex> points_;
    std::vector<double> lengths_; ///< Along the chords.
    std::vector<Complex> bends_;
    double from_;
    double to_;
};

} // namespace

Curve readProfile(const std::filesystem::path& file) {
    const std::vector<Knot> knots = readKnots(file);
    checkKnots(knots, file.string());
    const Complex lastStep = knots.back().point - knots[knots.size() - 2].point;
    if (std::abs(lastStep.imag()) > 0.6 * std::abs(lastStep.real())) {
        logWarning(file.string() +
                   ": the apex is pointed, or has too few points. Its curvature sets the whole pressure.");
    }
    return Spline(knots);
}

} // namespace lenz::crucible
