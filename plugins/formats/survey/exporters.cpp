#include "survey.hpp"

#include <lenz/exporter.hpp>
#include <lenz/log.hpp>
#include <lenz/sdk/statistics.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace lenz::survey {
namespace {

/// The rows of a dataset that a survey's file can hold.
class Rows {
public:
    struct Row {
        std::array<int, 4> electrodes;
        double resistance;
        double error;
    };

    explicit Rows(const Dataset& data) : data_(data) {
        const auto refusal = [&](const std::string& cause) { return InputError(data.source + ": " + cause); };
        if (data.values.cols() > 1)
            throw refusal(
                fmt::format("it has {} frames, and this format holds one. Give --frame.", data.values.cols()));
        if (!data.part.empty()) throw refusal("it has only the " + data.part + ", and this format holds resistances.");
        if (data.channels.complex) logWarning(data.source + ": the imaginary parts are left out.");
        for (Index i = 0; i < data.channels.size(); ++i) {
            const Row row{{electrode(i, "a"), electrode(i, "b"), electrode(i, "m"), electrode(i, "n")},
                          hasValues() ? data.values(i).real() : 0,
                          hasErrors() ? data.errors(i).real() : 0};
            if (std::isfinite(row.resistance)) rows_.push_back(row);
        }
        if (const Index lost = data.channels.size() - std::ssize(rows_); lost > 0)
            logWarning(fmt::format("{}: {} rows without a value are left out.", data.source, lost));
    }

    const std::vector<Row>& all() const { return rows_; }
    bool hasValues() const { return data_.values.cols() > 0; }
    bool hasErrors() const { return data_.errors.size() > 0; }
    bool hasPositions() const { return data_.channels.tables.contains("positions"); }

    /// In columns.
    Matrix positions() const {
        const Matrix table = hasPositions() ? data_.channels.tables.at("positions") : Matrix();
        const auto isPlaced = [&](const Row& row) { return std::ranges::max(row.electrodes) <= table.rows(); };
        if ((table.cols() == 2 || table.cols() == 3) && std::ranges::all_of(rows_, isPlaced)) return table.transpose();
        throw InputError(data_.source + ": this format needs the place of every electrode. Name the input's --format, "
                                        "with --set format.positions=FILE or --set format.spacing=METRES.");
    }

private:
    int electrode(Index row, const char* name) const {
        const std::optional<Index> column = data_.channels.column(name);
        if (!column) throw InputError(data_.source + ": this format needs the columns a, b, m and n.");
        const double number = data_.channels.labels(row, *column);
        if (number >= 0 && number <= 1e9 && number == std::floor(number)) return static_cast<int>(number);
        throw data_.error(row, name, fmt::format("{} is no electrode's number.", number));
    }

    const Dataset& data_;
    std::vector<Row> rows_;
};

std::string coordinateLines(const Matrix& positions, const char* separator) {
    std::string text;
    for (const auto& point : positions.colwise())
        text += fmt::format("{}\n", fmt::join(point.begin(), point.end(), separator));
    return text;
}

class UnifiedExporter final : public Exporter {
public:
    bool suits(const std::filesystem::path& name) const override { return tokens::lowered(name.extension()) == ".ohm"; }

    void write(const Dataset& data, const std::filesystem::path& name, Folder& folder) const override {
        const Rows rows(data);
        const Matrix positions = rows.positions();
        std::string text = fmt::format("{}\n# {}\n{}{}\n# a b m n{}{}\n", positions.cols(),
                                       positions.rows() == 2 ? "x z" : "x y z", coordinateLines(positions, " "),
                                       rows.all().size(), rows.hasValues() ? " r" : "", rows.hasErrors() ? " err" : "");
        for (const auto& [electrodes, resistance, error] : rows.all()) {
            text += fmt::to_string(fmt::join(electrodes, " "));
            if (rows.hasValues()) text += fmt::format(" {}", resistance);
            if (rows.hasErrors()) text += fmt::format(" {}", error / std::abs(resistance));
            text += '\n';
        }
        folder.write(name, text + "0\n");
    }
};

class Res2dinvExporter final : public Exporter {
public:
    /// Several formats end in .dat.
    bool suits(const std::filesystem::path& /*name*/) const override { return false; }

    void write(const Dataset& data, const std::filesystem::path& name, Folder& folder) const override {
        const Rows rows(data);
        const std::optional<Matrix> section = inSection(rows.positions());
        if (!section || formsOutline(*section) || std::ranges::count(inBoreholes(*section), true) > 0)
            throw InputError(data.source + ": Res2DInv's general array is for one line on the surface.");
        if (!rows.hasValues()) throw InputError(data.source + ": it has no values, and this format needs them.");
        std::string text = fmt::format("Converted by Lenz\n{:.6g}\n11\n0\nType of measurement (0=app. resistivity,"
                                       "1=resistance)\n1\n{}\n1\n0\n",
                                       median(spacings(*section)), rows.all().size());
        if (rows.hasErrors())
            text += "Error estimate for data present\nType of error estimate (0=same unit as data)\n0\n";
        for (Rows::Row row : rows.all()) {
            bringRemotesLast(row);
            text += fmt::to_string(4 - std::ranges::count(row.electrodes, 0));
            for (const int number : row.electrodes) {
                if (number > 0) text += fmt::format(" {} {}", (*section)(0, number - 1), (*section)(1, number - 1));
            }
            text += rows.hasErrors() ? fmt::format(" {} {}\n", row.resistance, row.error)
                                     : fmt::format(" {}\n", row.resistance);
        }
        folder.write(name, text + "0\n0\n0\n0\n");
    }

private:
    /// Only b, or b and n, may be at infinity. Any other quadrupole has a reciprocal or reversed one that is so.
    static void bringRemotesLast(Rows::Row& row) {
        auto& numbers = row.electrodes;
        for (const int first : {0, 2}) {
            if (numbers.at(first) != 0) continue;
            std::swap(numbers.at(first), numbers.at(first + 1));
            row.resistance = -row.resistance;
        }
        if (numbers[1] != 0 && numbers[3] == 0) std::ranges::rotate(numbers, numbers.begin() + 2);
    }
};

class ProtocolExporter final : public Exporter {
public:
    bool suits(const std::filesystem::path& name) const override {
        const std::string file = tokens::lowered(name.filename());
        return file.starts_with("protocol") && file.ends_with(".dat");
    }

    void write(const Dataset& data, const std::filesystem::path& name, Folder& folder) const override {
        const Rows rows(data);
        if (rows.hasErrors()) logWarning(data.source + ": the errors are left out.");
        std::string text = fmt::format("{}\n", rows.all().size());
        int index = 0;
        for (const Rows::Row& row : rows.all()) {
            const auto [a, b, m, n] = row.electrodes;
            if (std::min({a, b, m, n}) == 0)
                throw InputError(data.source + ": it has electrodes at infinity, which this format lacks.");
            text += fmt::format("{}\t{}\t{}\t{}\t{}", ++index, m, n, a, b);
            text += rows.hasValues() ? fmt::format("\t{}\n", row.resistance) : "\n";
        }
        folder.write(name, text);
        if (!rows.hasPositions()) return;
        folder.write(std::filesystem::path(name).replace_extension(".positions.csv"),
                     "x,y,z\n" + coordinateLines(inSpace(rows.positions()), ","));
    }
};

} // namespace

void declareExporters(Registrar& registrar) {
    registrar.add<Exporter, UnifiedExporter>("ohm", "A survey for BERT and pyGIMLi.").priority = 5;
    registrar.add<Exporter, Res2dinvExporter>("res2dinv", "A line as Res2DInv's general array.").priority = 5;
    registrar.add<Exporter, ProtocolExporter>("protocol", "A survey for R2 and ResIPy, with its positions beside it.")
        .priority = 5;
}

} // namespace lenz::survey
