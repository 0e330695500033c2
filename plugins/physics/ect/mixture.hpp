#pragma once

#include <lenz/parameters.hpp>

namespace lenz::ect {

[[nodiscard]] Option mixingOption();

/// The part of a block's volume that a material of the permittivity `high` takes up, within the one of `low`. Each
/// sample's permittivity is read as a mixture of the two by the rule `mixing`.
[[nodiscard]] double volumeFraction(const Field& field, ConstVectorView permittivity, const Vector& low, double high,
                                    const std::string& mixing);

} // namespace lenz::ect
