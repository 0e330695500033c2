#pragma once

#include <lenz/jacobian.hpp>

namespace lenz {

/// The capability of a Jacobian that can form J · right for less than J costs. `product` asks for it.
class Composable {
public:
    virtual ~Composable() = default;

    [[nodiscard]] virtual std::shared_ptr<const Jacobian> times(const SparseMatrix& right) const = 0;
};

} // namespace lenz
