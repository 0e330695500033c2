#pragma once

#include <lenz/results.hpp>

// Checks for runs that could finish, but whose results should not be believed.

namespace lenz {

/// Errors as large as the values are usually percentages that were taken for fractions.
void checkErrorLevel(const Dataset& data);

/// Data that are a large multiple of their reference are usually in another unit.
void checkSameUnit(const Dataset& data, const Dataset& reference);

/// A change is imaged at the right size only if the model's background gives about the measured reference.
void checkBackground(const ComplexVector& predicted, const Dataset& reference);

/// Refuses a low and a high reference that do not differ, since nothing can be normalized by them.
void checkCalibration(const Dataset& low, const Dataset& high);

/// The two must differ in the direction that the model predicts, by `predicted`.
void checkOrder(const ComplexVector& predicted, const Dataset& low, const Dataset& high);

/// For a method whose result is final: whether it explains the data at all. A `robust` one may leave outliers.
void checkFit(const MethodResult& method, bool noiseKnown, bool robust);

} // namespace lenz
