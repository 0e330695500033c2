#include "formats.hpp"

#include <lenz/sdk/table.hpp>

#include <fmt/core.h>

#include <numbers>

namespace lenz::tank {
namespace act3 {
namespace {

constexpr Index electrodes = 32;
constexpr Index patterns = electrodes - 1;

/// cos θ to cos 16θ, then sin θ to sin 15θ, where electrode n is at θ = 2πn/32.
Matrix trigonometricDrives() {
    Matrix drives(electrodes, patterns);
    for (Index j = 0; j < patterns; ++j) {
        const bool cosine = j < electrodes / 2;
        const Index harmonic = cosine ? j + 1 : j + 1 - electrodes / 2;
        for (Index i = 0; i < electrodes; ++i) {
            const double phase = 2 * std::numbers::pi * static_cast<double>(harmonic * (i + 1)) / electrodes;
            drives(i, j) = cosine ? std::cos(phase) : std::sin(phase);
        }
    }
    return drives;
}

/// One number a line: the currents' amplitude in mA, then each pattern's voltages in mV.
class Act3Reader final : public Reader {
public:
    /// Nothing but its name tells it from a bare column of values.
    bool recognizes(const std::filesystem::path& file) const override {
        const std::string name = tokens::lowered(file.filename());
        return name.starts_with("act") && name.size() > 3 && name[3] >= '0' && name[3] <= '9' &&
               (name.ends_with("r.txt") || name.ends_with("q.txt"));
    }

    Dataset read(const std::filesystem::path& file) const override {
        Dataset data{
            .source = file.string(),
            .channels = {.columns = {"drive", "meter"}, .labels = Matrix(patterns * electrodes, 2), .unit = "Ω"}};
        if (tokens::lowered(file.filename()).ends_with("q.txt"))
            throw InputError(data.source + ": it holds the voltages in quadrature. Give the file that ends in r.txt.");
        const TextTable table(file);
        const Vector numbers = table.width() == 1 ? table.numbers(0) : Vector();
        if (numbers.size() != 1 + patterns * electrodes || !std::isnormal(numbers[0]) || numbers[0] < 0) {
            throw InputError(fmt::format(
                "{}: it has {} rows of {}, but must have a current above 0 and then {} voltages, one a line.",
                data.source, table.size(), table.width(), patterns * electrodes));
        }
        data.lines.assign(table.lines().begin() + 1, table.lines().end());
        // The voltages are against an earth that floats, so only their differences count.
        const Matrix voltages = Matrix::Map(numbers.data() + 1, electrodes, patterns) / numbers[0];
        data.values = Matrix(voltages.rowwise() - voltages.colwise().mean()).reshaped();
        data.channels.labels
            << Vector::LinSpaced(patterns, 1, patterns).transpose().replicate(electrodes, 1).reshaped(),
            Vector::LinSpaced(electrodes, 1, electrodes).replicate(patterns, 1);
        data.channels.tables = {{"drives", trigonometricDrives()},
                                {"meters", Matrix::Identity(electrodes, electrodes)}};
        return data;
    }
};

} // namespace
} // namespace act3

void declareAct3(Registrar& registrar) {
    registrar
        .add<Reader, act3::Act3Reader>(
            "act3", "In-phase voltages of Rensselaer's ACT3: 31 trigonometric patterns on 32 electrodes.")
        .priority = readerPriority;
}

} // namespace lenz::tank
