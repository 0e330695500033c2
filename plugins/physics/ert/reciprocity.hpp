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
};

[[nodiscard]] Responses independentResponses(const Protocol& protocol);

} // namespace lenz::ert
