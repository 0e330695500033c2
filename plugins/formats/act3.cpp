#include <lenz/dataset.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/tokens.hpp>

#include <fmt/core.h>

#include <numbers>

namespace lenz {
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
        std::vector<double> numbers;
        for (const tokens::Line& line : tokens::filledLines(file)) {
            if (line.comment) continue;
            const std::optional<double> number = tokens::parseNumber(tokens::splitCells(line.text, ';').front());
            if (!number)
                throw InputError(
                    fmt::format("{}, line {}: \"{}\" is not a number.", data.source, line.number, line.text));
            if (!numbers.empty()) data.lines.push_back(line.number);
            numbers.push_back(*number);
        }
        if (std::ssize(numbers) != 1 + patterns * electrodes || !std::isnormal(numbers.front()) ||
            numbers.front() < 0) {
            throw InputError(fmt::format("{}: it has {} numbers, but must have a current above 0 and then {} voltages.",
                                         data.source, numbers.size(), patterns * electrodes));
        }
        // The voltages are against an earth that floats, so only their differences count.
        const Matrix voltages = Matrix::Map(numbers.data() + 1, electrodes, patterns) / numbers.front();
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

LENZ_PLUGIN(registrar) {
    registrar
        .add<Reader, Act3Reader>("act3",
                                 "In-phase voltages of Rensselaer's ACT3: 31 trigonometric patterns on 32 electrodes.")
        .priority = 6;
}

} // namespace lenz
