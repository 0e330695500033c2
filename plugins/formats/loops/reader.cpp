#include "recording.hpp"
#include "waveform.hpp"

#include <lenz/dataset.hpp>
#include <lenz/log.hpp>
#include <lenz/plugin.hpp>

#include <fmt/core.h>

#include <numbers>

namespace lenz::loops {
namespace {

struct Ellipse {
    double frequency;
    Complex flux; ///< For a field of 1 A/m.
    double distortion;
};

/// Consecutive rows of a recording, at one frequency and level.
class Loop {
public:
    /// It ends where a label changes or the time starts again. `place` begins its messages.
    Loop(const Recording& recording, Index first, std::string place)
        : recording_(recording), first_(first), place_(std::move(place)) {
        const auto continues = [&](Index i) {
            const auto same = [&](const Vector& label) { return label.size() == 0 || label[i] == label[first]; };
            const Vector& time = recording.time;
            return same(recording.frequency) && same(recording.induction) &&
                   (time.size() == 0 || time[i] > time[i - 1]);
        };
        while (first + size_ < recording.field.size() && continues(first + size_)) ++size_;
    }

    Index size() const { return size_; }

    Ellipse fit() const {
        if (size_ < fewestSamples) {
            throw error(fmt::format("has too few points: {}, and an ellipse needs {}", size_, fewestSamples));
        }
        const Vector field = part(recording_.field);
        const Vector flux = part(recording_.flux);
        if (countSwings(field) == 0 || countSwings(flux) == 0) throw error("has a signal that never changes");
        return recording_.time.size() > 0 ? fitInTime(field, flux) : fitInPlane(field, flux);
    }

private:
    Vector part(const Vector& column) const { return column.segment(first_, size_); }
    bool labelled() const { return recording_.frequency.size() > 0; }
    InputError error(const std::string& fault) const { return InputError(fmt::format("{} {}.", place_, fault)); }

    Ellipse fitInTime(const Vector& field, const Vector& flux) const {
        const Vector time = part(recording_.time);
        const double frequency = labelled() ? recording_.frequency[first_] : findFrequency(time, field);
        const auto count = static_cast<double>(size_);
        const double periods = frequency * (time[size_ - 1] - time[0]) * count / (count - 1);
        if (periods < 0.95) throw error(fmt::format("covers {:.2g} of a period, and needs a whole one", periods));
        if (count / periods < fewestSamples - 0.5) {
            throw error(fmt::format("has too few points: {:.3g} in a period of {:g} Hz, and an ellipse needs {}",
                                    count / periods, frequency, fewestSamples));
        }
        const Tone cause = fitTone(time, field, frequency);
        const Tone effect = fitTone(time, flux, frequency);
        if (cause.distortion > 2) throw error(fmt::format("does not oscillate at {:g} Hz", frequency));
        const Complex perFlux = recording_.rate ? Complex(0, 2 * std::numbers::pi * frequency) : 1;
        // A frequency that was found is rounded, so that two files agree on it.
        return {labelled() ? frequency : tokens::parseNumber(fmt::format("{:.3g}", frequency)).value_or(0),
                effect.amplitude / (perFlux * cause.amplitude), std::max(cause.distortion, effect.distortion)};
    }

    /// Loop tracers keep the flux sinusoidal, so it serves as the clock.
    Ellipse fitInPlane(const Vector& field, const Vector& flux) const {
        const double range = flux.maxCoeff() - flux.minCoeff();
        if (countSwings(flux) > 2 || std::abs(flux[size_ - 1] - flux[0]) > 0.3 * range) {
            throw error("is not one closed cycle, as it must be without the column \"time\"");
        }
        const Tone cause = toneAround(flux, field);
        return {labelled() ? recording_.frequency[first_] : 0, range / 2 / cause.amplitude, cause.distortion};
    }

    const Recording& recording_;
    Index first_;
    Index size_ = 1;
    std::string place_;
};

void warnIfDoubtful(const std::string& source, const Ellipse& ellipse) {
    if (ellipse.distortion > 0.2) {
        logWarning(source + ": a loop is more than 20% off its ellipse. It is saturated or noisy, and a linear model "
                            "describes it poorly.");
    }
    if (ellipse.flux.real() < 0) logWarning(source + ": the flux opposes the field. A winding may be reversed.");
}

class LoopReader final : public Reader {
public:
    explicit LoopReader(const Options& options) : options_(options) {}

    bool recognizes(const std::filesystem::path& file) const override {
        return Recording::isAnnouncedBy(TextTable::headerOf(file));
    }

    Dataset read(const std::filesystem::path& file) const override {
        const TextTable table(file);
        const Recording recording(table, file.string(), options_);
        Dataset data{
            .source = file.string(),
            .channels = {.columns = {"frequency"}, .complex = true, .tables = {{"field", Matrix::Ones(1, 1)}}}};
        std::vector<double> labels;
        std::vector<Complex> values;
        for (Index first = 0; first < recording.field.size();) {
            data.lines.push_back(table.lines()[first]);
            const Loop loop(recording, first,
                            fmt::format("{}, line {}: the loop that begins here", data.source, data.lines.back()));
            const Ellipse ellipse = loop.fit();
            warnIfDoubtful(data.source, ellipse);
            labels.push_back(ellipse.frequency);
            if (recording.induction.size() > 0) labels.push_back(recording.induction[first]);
            values.push_back(ellipse.flux);
            first += loop.size();
        }
        if (recording.induction.size() > 0) data.channels.columns.emplace_back("induction");
        data.channels.labels =
            Matrix::Map(labels.data(), std::ssize(data.channels.columns), std::ssize(values)).transpose();
        data.values = ComplexVector::Map(values.data(), std::ssize(values));
        return data;
    }

private:
    Options options_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar
        .add<Reader, LoopReader>("loops", "B-H loops, each fitted by an ellipse: the complex flux for 1 A/m.",
                                 Recording::options())
        .priority = 5;
}

} // namespace lenz::loops
