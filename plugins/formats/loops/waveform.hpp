#pragma once

#include <lenz/algebra.hpp>

namespace lenz::loops {

/// The sinusoid Re(amplitude · exp(iωt)) that is nearest to a waveform.
struct Tone {
    Complex amplitude;
    double distortion; ///< The root mean square of the rest, less offset and drift, over that of the sinusoid.
};

/// The fewest samples in a period that tell the fitted harmonics apart.
constexpr int fewestSamples = 16;

/// By least squares, together with an offset, a drift and the odd harmonics up to the seventh, so that the record need
/// not hold whole periods. The phase is that at the first sample.
[[nodiscard]] Tone fitTone(const Vector& time, const Vector& values, double frequency);

/// The frequency at which that fit is best, for a record of at least one period.
[[nodiscard]] double findFrequency(const Vector& time, const Vector& values);

/// How often the values pass between the top and the bottom quarter of their range.
[[nodiscard]] int countSwings(const Vector& values);

/// For one closed cycle without times: the sinusoid in `values`, had `clock` been a cosine.
[[nodiscard]] Tone toneAround(const Vector& clock, const Vector& values);

} // namespace lenz::loops
