#pragma once

#include "fitter.hpp"

// Ways to get curves of another topology. Each gives its proposals with the most promising first.

namespace lenz::curves {

/// A curve round each part of an image that stands out from its median.
[[nodiscard]] Curves seeds(const Canvas& canvas, const Vector& image);

/// Without the curve that explains least of the data.
[[nodiscard]] std::vector<Curves> deletions(const Scene& scene, const Expansion& expansion, Index first);

/// With a further circle, where the topological derivative says that it lowers the energy by `gain` or more, while all
/// else is free to move. `bySamples` is the derivative of the expansion's rows by the image.
[[nodiscard]] std::vector<Curves> insertions(const Canvas& canvas, const Prior& prior, const Curves& curves,
                                             const Expansion& expansion, const Matrix& bySamples, double gain);

/// With a curve cut at its narrowest neck.
[[nodiscard]] std::vector<Curves> splits(const Curves& curves, double gap, double spacing);

/// With two near curves of one class joined by a bridge.
[[nodiscard]] std::vector<Curves> mergers(const Curves& curves, double gap, double spacing);

} // namespace lenz::curves
