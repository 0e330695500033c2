#pragma once

#include "coil.hpp"

namespace lenz::induction {

[[nodiscard]] Option coilsOption();
[[nodiscard]] std::vector<Coil> readCoils(const Options& options);

[[nodiscard]] Option pointOption(std::string name, std::string help);
[[nodiscard]] Vector3 readPoint(const Options& coordinates);

} // namespace lenz::induction
