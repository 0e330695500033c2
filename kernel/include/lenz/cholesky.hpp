#pragma once

#include <lenz/algebra.hpp>

namespace lenz {

/// What a real Factorization offers if it is one of the form A = L Lᵀ.
class HasCholeskyFactor {
public:
    virtual ~HasCholeskyFactor() = default;

    /// Replaces R by R L⁻ᵀ, with its columns in any order. Times its transpose that is R A⁻¹ Rᵀ, at half the work of
    /// solving. Safe to call concurrently.
    virtual void divideRows(Matrix& rows) const = 0;
};

} // namespace lenz
