#pragma once

#include <lenz/algebra.hpp>

#include <vector>

namespace lenz {

/// The capability of a model whose data stay the same when source and receiver change places. `lenz verify` tests it,
/// and the quality report says how well measurements obey it.
class Reciprocal {
public:
    /// A measurement that equals another, times `sign`.
    struct Twin {
        Vector labels;
        double sign = 1;
    };

    virtual ~Reciprocal() = default;

    /// Each way to label the reciprocal of the measurement with these labels. None need be among the channels.
    [[nodiscard]] virtual std::vector<Twin> reciprocalsOf(ConstVectorView labels) const = 0;
};

} // namespace lenz
