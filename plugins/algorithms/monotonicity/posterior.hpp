#pragma once

#include "bounds.hpp"

namespace lenz::monotonicity {

struct Sampling {
    int samples;
    double share;    ///< The prior probability of a pixel, were there no cohesion.
    double cohesion; ///< The prior's energy for a pixel's side between the two materials.
    int seed;
};

struct Posterior {
    Vector probabilities; ///< Of each pixel.
    double noise = 1;     ///< The two parts of the likelihood's `Errors`.
    double partial = 0;
    double acceptance = 1; ///< Of the proposals that differed from the state.
};

/// Samples the sets between the bounds, under a Gaussian likelihood and an Ising prior. `noise` is the least standard
/// deviation of the residual's rows.
///
/// Chains on a quadratic surrogate of the energy make the proposals, and one solve of the model accepts or rejects
/// each. The samples so follow the model's own posterior: this is delayed acceptance.
[[nodiscard]] Posterior samplePosterior(const Pixels& pixels, const Bounds& bounds, double noise,
                                        const Sampling& sampling);

} // namespace lenz::monotonicity
