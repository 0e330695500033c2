#pragma once

#include <lenz/option.hpp>

namespace lenz::ert {

[[nodiscard]] std::vector<Option> materialProperties();
[[nodiscard]] std::vector<Option> modelOptions();

} // namespace lenz::ert
