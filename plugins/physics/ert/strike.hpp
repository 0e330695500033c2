#pragma once

#include "body.hpp"

namespace lenz::ert {

/// One of the problems whose potentials add up to the body's: −∇·σ∇u + k² σ u = source / scale.
struct Mode {
    double wavenumber; ///< k, along the direction that a 2D mesh lacks; 1/m.
    double scale;
};

/// One mode for a 3D body or a slab of the model's "depth". For point electrodes on an endless 2D body, which is
/// called 2.5D, a quadrature of the cosine transform along the strike. The ground is endless, and by
/// default so is a body whose electrodes are `surveyed`: given by their positions.
[[nodiscard]] std::vector<Mode> modesOf(const Body& body, const Electrodes& electrodes, const Options& model,
                                        bool surveyed);

/// The α of n·σ∇u + α σ u = 0 on a far face, which is exact for uniform ground and a source at `centre`.
[[nodiscard]] double farAdmittance(const Body& body, const Body::FarFace& face, const Vector& centre, const Mode& mode);

/// The conductivity along the strike, over the mean one. It is taken to be that along x, as in level layers.
[[nodiscard]] inline double alongStrike(const Eigen::Matrix3d& tensor) { return tensor(0, 0); }

} // namespace lenz::ert
