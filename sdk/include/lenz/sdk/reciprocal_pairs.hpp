#pragma once

#include <lenz/reciprocity.hpp>

#include <map>

namespace lenz {

/// Two rows whose values should obey first = sign · second.
struct ReciprocalPair {
    Index first;
    Index second;
    double sign;
};

/// Among the rows of `labels`. Each row is in one pair at most.
[[nodiscard]] inline std::vector<ReciprocalPair> reciprocalPairs(const Reciprocal& model, const Matrix& labels) {
    const auto keyOf = [](const Vector& row) { return std::vector(row.begin(), row.end()); };
    std::multimap<std::vector<double>, Index> single;
    std::vector<ReciprocalPair> pairs;
    for (Index row = 0; row < labels.rows(); ++row) {
        const Vector own = labels.row(row);
        const std::size_t before = pairs.size();
        for (const Reciprocal::Twin& twin : model.reciprocalsOf(own)) {
            const auto found = single.find(keyOf(twin.labels));
            if (found == single.end() || twin.labels == own) continue;
            pairs.push_back({single.extract(found).mapped(), row, twin.sign});
            break;
        }
        if (pairs.size() == before) single.emplace(keyOf(own), row);
    }
    return pairs;
}

} // namespace lenz
