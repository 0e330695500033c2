#pragma once

#include <lenz/algebra.hpp>

#include <algorithm>
#include <numeric>
#include <vector>

namespace lenz {

/// Of an even number, the upper of the two in the middle.
inline double median(Vector values) {
    std::nth_element(values.begin(), values.begin() + values.size() / 2, values.end());
    return values[values.size() / 2];
}

/// The least value that has `fraction` of the total weight at or below it.
inline double weightedQuantile(ConstVectorView values, ConstVectorView weights, double fraction) {
    std::vector<Index> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Index i) { return values[i]; });
    double left = fraction * weights.sum();
    for (const Index i : order) {
        left -= weights[i];
        if (left <= 0) return values[i];
    }
    return values[order.back()];
}

} // namespace lenz
