#pragma once

#include <lenz/results.hpp>

// Warnings for runs that finish, but whose results should not be believed.

namespace lenz {

/// A change is imaged at the right size only if the model's background gives about the measured reference.
void checkBackground(const ComplexVector& predicted, const Dataset& reference);

/// For a method whose result is final: whether it explains the data at all.
void checkFit(const MethodResult& method, bool noiseKnown);

} // namespace lenz
