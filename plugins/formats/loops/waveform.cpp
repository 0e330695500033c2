#include "waveform.hpp"

#include <lenz/sdk/dense.hpp>

#include <algorithm>
#include <numbers>

namespace lenz::loops {
namespace {

constexpr double fullTurn = 2 * std::numbers::pi;
constexpr Index harmonics = 4;
constexpr Index terms = 2 + 2 * harmonics;

/// R of the columns: 1, t, then cos and −sin of each odd harmonic, then the values. Its last entry is the misfit.
Matrix harmonicFactor(const Vector& time, const Vector& values, double frequency) {
    Matrix columns(time.size(), terms + 1);
    for (Index i = 0; i < time.size(); ++i) {
        const double phase = fullTurn * frequency * (time[i] - time[0]);
        columns(i, 0) = 1;
        columns(i, 1) = phase;
        for (Index k = 0; k < harmonics; ++k) {
            const Complex wave = std::polar(1.0, -static_cast<double>(2 * k + 1) * phase);
            columns(i, 2 + 2 * k) = wave.real();
            columns(i, 3 + 2 * k) = wave.imag();
        }
    }
    columns.col(terms) = values;
    return triangularFactor(std::move(columns));
}

} // namespace

Tone fitTone(const Vector& time, const Vector& values, double frequency) {
    const Matrix factor = harmonicFactor(time, values, frequency);
    const Vector weights =
        factor.topLeftCorner(terms, terms).triangularView<Eigen::Upper>().solve(factor.col(terms).head(terms));
    const Complex amplitude(weights[2], weights[3]);
    const double misfit = factor(terms, terms) * factor(terms, terms) / static_cast<double>(time.size());
    return {amplitude, std::sqrt(weights.tail(terms - 4).squaredNorm() + 2 * misfit) / std::abs(amplitude)};
}

double findFrequency(const Vector& time, const Vector& values) {
    const double duration = time[time.size() - 1] - time[0];
    const auto misfit = [&](double cycles) {
        return std::abs(harmonicFactor(time, values, cycles / duration)(terms, terms));
    };
    // The swings give the cycles to within one. A scan finds the valley, and halving finds its bottom.
    constexpr double fewestCycles = 0.85;
    constexpr int scanPoints = 60;
    const double lowest = std::max(fewestCycles, (countSwings(values) - 1) / 2.0);
    double step = 1.5 / scanPoints;
    double best = lowest;
    double least = misfit(best);
    const auto consider = [&](double cycles) {
        const double own = misfit(cycles);
        if (own < least) best = cycles;
        least = std::min(least, own);
    };
    for (int i = 1; i <= scanPoints; ++i) consider(lowest + i * step);
    while (step > 1e-9) {
        step /= 2;
        for (const double cycles : {best - step, best + step}) consider(cycles);
    }
    return best / duration;
}

int countSwings(const Vector& values) {
    const double low = std::lerp(values.minCoeff(), values.maxCoeff(), 0.25);
    const double high = std::lerp(values.minCoeff(), values.maxCoeff(), 0.75);
    int swings = 0;
    int side = 0;
    for (const double value : values) {
        if (value >= low && value <= high) continue;
        const int now = value > high ? 1 : -1;
        if (now == -side) ++swings;
        side = now;
    }
    return swings;
}

Tone toneAround(const Vector& clock, const Vector& values) {
    const Index count = clock.size();
    Index top = 0;
    Index bottom = 0;
    const double highest = clock.maxCoeff(&top);
    const double lowest = clock.minCoeff(&bottom);
    // The phase of the i-th sample after the top.
    const auto phase = [&](Index i) {
        const double cosine = 2 * (clock[(top + i) % count] - lowest) / (highest - lowest) - 1;
        const double angle = std::acos(std::clamp(cosine, -1.0, 1.0));
        return i <= (bottom - top + count) % count ? angle : fullTurn - angle;
    };
    // Means over the phase, by the trapezoidal rule. Where noise turns the clock back, the steps cancel.
    Complex amplitude = 0;
    double mean = 0;
    double meanSquare = 0;
    for (Index i = 0; i <= count; ++i) {
        const double share = (phase(std::min(i + 1, count)) - phase(std::max<Index>(i - 1, 0))) / (2 * fullTurn);
        const double value = values[(top + i) % count];
        amplitude += 2 * share * value * std::polar(1.0, -phase(i));
        mean += share * value;
        meanSquare += share * value * value;
    }
    return {amplitude, std::sqrt(std::max(0.0, 2 * (meanSquare - mean * mean) / std::norm(amplitude) - 1))};
}

} // namespace lenz::loops
