#include "derivatives.hpp"

#include <lenz/memory.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::conformance {
namespace {

/// Two linear maps that should be the same.
struct Rivals {
    Function first;
    const char* firstSource;
    Function second;
    const char* secondSource;
};

/// Halves a block, each time keeping the half on which the maps differ more, down to one entry of their matrices.
std::string locate(const Site& site, std::size_t block, const Rivals& rivals, const RowName& rowName) {
    const Vector whole = site.direction(block);
    const auto part = [&](Index from, Index count) {
        Vector direction = Vector::Zero(whole.size());
        direction.segment(from, count) = whole.segment(from, count);
        return direction;
    };
    const auto gap = [&](const Vector& direction) {
        return (rivals.first(direction) - rivals.second(direction)).norm();
    };
    Index from = site.layout().offset(block);
    for (Index count = site.layout().blocks()[block].size(); count > 1;) {
        const Index half = count / 2;
        const bool later = gap(part(from + half, count - half)) > gap(part(from, half));
        from += later ? half : 0;
        count = later ? count - half : half;
    }
    const Vector first = rivals.first(part(from, 1)) / whole[from];
    const Vector second = rivals.second(part(from, 1)) / whole[from];
    Index row = 0;
    (first - second).cwiseAbs().maxCoeff(&row);
    return fmt::format("the derivative of {} by {} is {:.6g} from {}, but {:.6g} from {}", rowName(row),
                       site.nameOf(block, from - site.layout().offset(block)), first[row], rivals.firstSource,
                       second[row], rivals.secondSource);
}

/// With q(h) = (f(x + h v) − f(x)) / h, the limit (4 q(h) − q(4h)) / 3 is free of the curvature. What parts it from the
/// slope is the first-order term of the remainder, which must vanish.
Finding taylor(const Site& site, std::size_t block, const Function& function, const Function& slope,
               const RowName& rowName) {
    struct Rung {
        double step;
        double order;
        Vector miss;
        double drift; ///< Of the miss, since the longer step.
    };
    const auto quotient = [&](const Vector& along, double step) -> Vector {
        return (function(site.point() + step * along) - site.value()) / step;
    };
    const Vector direction = site.direction(block);
    const Vector claimed = slope(direction);
    std::vector<Rung> rungs;
    Vector longer;
    for (int i = 0; i < 8; ++i) {
        const double step = Site::reach / std::pow(4, i);
        Vector remainder;
        try {
            remainder = quotient(direction, step) - claimed;
        } catch (const Infeasible&) {
            remainder.resize(0);
        }
        if (remainder.size() > 0 && longer.size() > 0) {
            const double order = 1 + std::log(longer.norm() / remainder.norm()) / std::log(4);
            const Vector miss = (4 * remainder - longer) / 3;
            const double allowed = derivativeTolerance * claimed.norm() + 1e-14 * site.value().norm() / step;
            if (miss.norm() <= allowed && claimed.isZero(0)) return {true, "it has no effect here"};
            if (miss.norm() <= allowed && (order > 1.8 || longer.norm() <= allowed)) {
                return {true,
                        fmt::format("{}, within {:.1e}", order > 1.8 ? fmt::format("order {:.2f}", order) : "linear",
                                    miss.norm() / claimed.norm())};
            }
            const double drift = rungs.empty() ? HUGE_VAL : (miss - rungs.back().miss).norm();
            rungs.push_back({step, order, miss, drift});
        }
        longer = remainder;
    }
    if (rungs.empty()) return {false, "there is no solution at the points nearby"};
    const Rung& best = *std::ranges::min_element(rungs, {}, &Rung::drift);
    const double error = best.miss.norm() / std::max(claimed.norm(), (claimed + best.miss).norm());
    const auto settled = [](const Rung& rung) { return rung.drift <= rung.miss.norm() / 10; };
    if (!settled(best))
        return {false, fmt::format("the differences settle only to {:.1e}: the values are noisy or not smooth", error)};
    const Function limit = [&](const Vector& along) -> Vector {
        return (4 * quotient(along, best.step) - quotient(along, 4 * best.step)) / 3;
    };
    double order = best.order; // It tends to 1 as the steps shrink, until rounding takes over.
    for (const Rung& rung : rungs) order = settled(rung) ? rung.order : order;
    return {false, fmt::format("order {:.2f} instead of 2, off by {:.1e}: {}", order, error,
                               locate(site, block, {slope, "the code", limit, "differences"}, rowName))};
}

/// Block by block, since their derivatives differ in size. `apply` gives that size.
Finding identity(const Site& site, const Rivals& rivals, const Function& apply, const RowName& rowName) {
    double worst = 0;
    for (std::size_t block = 0; block < site.layout().blocks().size(); ++block) {
        const Vector direction = site.direction(block);
        const double gap = (rivals.first(direction) - rivals.second(direction)).norm();
        if (gap == 0) continue;
        const double error = gap / apply(direction).norm();
        if (!(error <= identityTolerance)) return {false, locate(site, block, rivals, rowName)};
        worst = std::max(worst, error);
    }
    return {true, fmt::format("within {:.1e}", worst)};
}

} // namespace

void checkTaylor(Ledger& ledger, const std::string& name, const Site& site, const Function& function,
                 const Function& slope, const RowName& rowName) {
    const std::vector<Block>& blocks = site.layout().blocks();
    for (std::size_t b = 0; b < blocks.size(); ++b) {
        if (blocks[b].size() == 0) continue;
        ledger.check(name + ", " + blocks[b].name, [&] { return taylor(site, b, function, slope, rowName); });
    }
}

void checkProducts(Ledger& ledger, const Site& site, const Jacobian& jacobian, const RowName& rowName) {
    const Function apply = [&](const Vector& change) { return jacobian.apply(change); };
    ledger.check("adjoint identity", [&] {
        const Vector weights = scattered(jacobian.rows(), 3);
        const Vector pulledBack = jacobian.applyTransposed(weights);
        const Rivals rivals{[&](const Vector& v) { return Vector::Constant(1, weights.dot(apply(v))); }, "J·v",
                            [&](const Vector& v) { return Vector::Constant(1, pulledBack.dot(v)); }, "Jᵀ·w"};
        return identity(site, rivals, apply, [](Index) { return "a weighted sum of the rows"; });
    });

    if (sizeof(double) * static_cast<double>(jacobian.rows() * jacobian.columns()) > usableMemory() / 4) {
        ledger.skip("dense against matrix-free", "the matrix is too large for this machine");
        return;
    }
    ledger.check("dense against matrix-free", [&] {
        const Jacobian::Factors factors = jacobian.factors();
        const Function dense = [&](const Vector& v) -> Vector { return factors.mixing * Vector(factors.core * v); };
        return identity(site, {dense, "the matrix", apply, "J·v"}, apply, rowName);
    });
}

} // namespace lenz::conformance
