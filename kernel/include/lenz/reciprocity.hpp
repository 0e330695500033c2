#pragma once

#include <lenz/algebra.hpp>

namespace lenz {

/// The capability of a model whose data stay the same when source and receiver change places. `lenz verify` tests it.
class Reciprocal {
public:
    virtual ~Reciprocal() = default;

    /// The labels of the measurement that must equal the one with these labels. It need not be among the channels.
    [[nodiscard]] virtual Vector reciprocalOf(ConstVectorView labels) const = 0;
};

} // namespace lenz
