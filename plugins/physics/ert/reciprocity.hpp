#pragma once

#include "protocol.hpp"

#include <lenz/sdk/matrix_sum.hpp>

namespace lenz::ert {

/// The few responses p_iᵀ R p_j from which all channels follow, since R is symmetric and the channels are linear in
/// their patterns. The Jacobian is computed for these alone.
struct Responses {
    Matrix patterns; ///< Electrodes by patterns.
    std::vector<MatrixSum::Pair> pairs;
    SparseMatrix mixing; ///< Channels by pairs.

    /// The pairs as differences of the first `driven` electrodes. Empty unless all patterns are such differences.
    [[nodiscard]] std::vector<MatrixSum::Dipoles> asDipoles(Index driven) const;
};

[[nodiscard]] Responses independentResponses(const Protocol& protocol);

} // namespace lenz::ert
