#pragma once

#include "support/harness.hpp"

namespace lenz::test {

/// Registers the model "decay": amplitude · exp(−rate · t) + offset at t = 0 ... 9. It has no mesh and no
/// derivative, and is infeasible for a rate above 10. With "turning": w it is complex, times exp(i w t).
/// Gives a pipeline that fits it to its own exact data.
std::string decayPipeline();

/// How often such a model has been solved.
int decaySolves();

} // namespace lenz::test
