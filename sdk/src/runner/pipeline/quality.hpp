#pragma once

#include "../fit/account.hpp"
#include "experiment.hpp"

namespace lenz {

/// The rows that are left out and, for measured data, what the audits find. With an `account` they see the model's
/// background too.
[[nodiscard]] Quality assessQuality(const Registry& registry, const Experiment& experiment, Account* account);

} // namespace lenz
