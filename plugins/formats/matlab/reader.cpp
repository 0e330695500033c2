#include "layouts.hpp"
#include "writing.hpp"

#include <lenz/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace lenz::matlab {
namespace {

class MatlabReader final : public Reader {
public:
    explicit MatlabReader(Options options) : options_(std::move(options)) {}

    bool recognizes(const std::filesystem::path& file) const override { return readBytes(file, 7) == "MATLAB "; }

    Dataset read(const std::filesystem::path& path) const override {
        const File file(path);
        Dataset data{.source = path.string()};
        if (atDefaults() && isExported(file)) return readExported(file, data.source);
        const std::vector<std::string> voltageNames = voltagesIn(file);
        const std::string driveName = variable(file, "drives", {"CurrentPattern", "Inj", "Injref"});
        const std::string meterName = variable(file, "meters", {"MeasPattern", "Mpat"});
        if (voltageNames.empty() || driveName.empty() != meterName.empty()) {
            throw InputError(fmt::format(R"({}: its variables ({}) are in no known layout. Name them in the format: )"
                                         R"({{"type": "matlab", "voltages": ...}}, with any "drives" and "meters".)",
                                         data.source, fmt::join(file.names(), ", ")));
        }
        // The known layouts give currents in mA.
        const double currentUnit =
            options_["current_unit"].numberOr(driveName.empty() || options_["drives"].given() ? 1 : 1e-3);
        data.values = options_["voltage_unit"].number() / currentUnit * framesOf(file, voltageNames, data.source);
        const bool complex = !data.values.imag().isZero(0);
        data.channels.labels.resize(data.values.rows(), 0);
        if (!driveName.empty()) applyPatterns(data, file.matrix(driveName).real(), file.matrix(meterName).real());
        data.channels.complex = complex;
        return data;
    }

private:
    bool atDefaults() const {
        const auto given = [&](const char* name) { return options_[name].given(); };
        return std::ranges::none_of(std::array{"voltages", "drives", "meters", "current_unit"}, given) &&
               options_["voltage_unit"].number() == 1;
    }

    /// The name that an option gives, or else the first of the usual ones that the file has. Empty if there is none.
    std::string variable(const File& file, const char* option, const std::vector<std::string>& usual) const {
        if (options_[option].given()) return options_[option].text();
        const auto found = std::ranges::find_first_of(usual, file.names());
        return found == usual.end() ? "" : *found;
    }

    /// A file's only variable needs no name. If it is a structure, as EIDORS makes them, its field "meas" is taken.
    std::vector<std::string> voltagesIn(const File& file) const {
        std::vector<std::string> names;
        for (const Options& name : options_["voltages"].items()) names.push_back(name.text());
        if (!names.empty()) return names;
        for (const char* usual : {"Uel", "Uelref", "values"}) {
            if (file.has(usual)) return {usual};
        }
        if (file.names().size() != 1) return {};
        return {file.names()[0] + (file.isStructure(file.names()[0]) ? ".meas" : "")};
    }

    /// The variables side by side. A single row is one frame.
    static ComplexMatrix framesOf(const File& file, const std::vector<std::string>& names, const std::string& source) {
        ComplexMatrix all;
        for (const std::string& name : names) {
            ComplexMatrix frames = file.matrix(name);
            if (frames.rows() == 1) frames.transposeInPlace();
            if (all.size() > 0 && frames.rows() != all.rows()) {
                throw InputError(fmt::format("{}: {} has {} rows, but {} has {}.", source, name, frames.rows(),
                                             names[0], all.rows()));
            }
            all.conservativeResize(frames.rows(), all.cols() + frames.cols());
            all.rightCols(frames.cols()) = frames;
        }
        return all;
    }

    Options options_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar
        .add<Reader, MatlabReader>(
            "matlab",
            "Voltages in a MAT file, bare or with their patterns. The KIT4 and Kuopio layouts need no options.",
            {option::text(
                 "voltages",
                 "Their variable, or several that make frames; by default Uel, Uelref, values or the only one.")
                 .oneOrList()
                 .optional(),
             option::text("drives",
                          "That of the currents, electrodes by drives; by default, CurrentPattern, Inj or Injref.")
                 .optional(),
             option::text("meters", "That of the weights, electrodes by meters; by default, MeasPattern or Mpat.")
                 .optional(),
             option::number("current_unit", "A",
                            "Of the drives: by default 0.001 under their default names, and otherwise 1. "
                            "For a file without patterns, the current.")
                 .positive()
                 .optional(),
             option::number("voltage_unit", "V", "Of the voltages.").positive().byDefault(1)})
        .priority = 1; // It is asked last, since its library is slow to load.
    declareWriting(registrar);
}

} // namespace lenz::matlab
