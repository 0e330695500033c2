#include "csv.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/channel_files.hpp>
#include <lenz/sdk/constants.hpp>

#include <fmt/core.h>

#include <numbers>

namespace lenz::csv {
namespace {

using Column = std::optional<std::size_t>;

/// Takes the columns of values, errors and frames from a table. What remains are labels.
class Interpreter {
public:
    explicit Interpreter(const TextTable& table) : table_(table), data_{.source = table.source()} {}

    Dataset dataset() {
        data_.lines = table_.lines();
        data_.values.resize(table_.size(), 0);
        const std::optional<Parts> values =
            parts(take({"value"}), take({"re", "real"}), take({"im", "imag", "imaginary"}), "value", "re", "im");
        if (values) {
            data_.values = values->numbers;
            unit_ = values->unit;
        }
        const bool complex = values ? values->complex : takePolar();
        takeErrors();
        const Column frame = take({"frame"});
        const Column time = frame ? take({"frame_time"}) : std::nullopt;
        data_.channels = channelsIn(table_, taken_);
        data_.channels.complex = complex;
        data_.channels.unit = unit_.base;
        if (!frame) return data_;
        return splitFrames(data_, table_.required(*frame, {}), time ? table_.required(*time, {"s"}) : Vector());
    }

private:
    struct Parts {
        ComplexVector numbers;
        tokens::Unit unit;
        bool complex;
    };

    Column take(const std::vector<std::string>& names) {
        const Column column = table_.anyColumn(names);
        if (column) taken_.push_back(*column);
        return column;
    }

    /// One column of numbers, or two of their parts.
    std::optional<Parts> parts(Column whole, Column re, Column im, const char* wholeName, const char* realName,
                               const char* imaginaryName) const {
        if (!whole && !re && !im) return std::nullopt;
        if (whole && !re && !im) {
            const ComplexVector numbers = table_.complexNumbers(*whole);
            return Parts{numbers, table_.unit(*whole), (numbers.imag().array().abs() > 0).any()};
        }
        if (whole || !re || !im) {
            throw InputError(fmt::format(R"({}: needs either the column "{}", or both "{}" and "{}".)", data_.source,
                                         wholeName, realName, imaginaryName));
        }
        Parts result{table_.numbers(*re), table_.unit(*re), true};
        result.numbers.imag() = table_.numbers(*im, result.unit);
        return result;
    }

    /// Says whether there are both an amplitude and a phase.
    bool takePolar() {
        const Column amplitude = take({"amplitude", "magnitude", "modulus", "abs"});
        const Column phase = take({"phase"});
        const Vector degrees = phase ? table_.numbers(*phase, {"°"}) : Vector();
        if (phase && table_.unit(*phase).base.empty() && !(degrees.array().abs() > std::numbers::pi).any())
            logWarning(data_.source + ": its phases are taken to be degrees. If they are not, write \"phase (rad)\".");
        if (amplitude) {
            data_.values = table_.numbers(*amplitude);
            unit_ = table_.unit(*amplitude);
            for (Index i = 0; i < table_.size(); ++i) {
                if (data_.values(i).real() < 0) throw table_.error(i, *amplitude, "an amplitude cannot be negative.");
                if (phase) data_.values(i) *= std::exp(Complex(0, radiansPerDegree * degrees[i]));
            }
        } else if (phase) {
            data_.values = degrees;
            unit_ = {"°", table_.unit(*phase).factor};
        }
        if (amplitude.has_value() != phase.has_value()) data_.part = amplitude ? "amplitude" : "phase";
        return amplitude && phase;
    }

    /// Errors that state no unit are in that of the values, and those in % are relative.
    void takeErrors() {
        const Column both = take({"error"});
        const auto errors = parts(both, take({"error_re"}), take({"error_im"}), "error", "error_re", "error_im");
        if (!errors || data_.values.cols() == 0) return;
        data_.errors = both ? ComplexVector(Complex(1, 1) * table_.numbers(*both)) : errors->numbers;
        if (errors->unit.base.empty() && errors->unit.factor != 1) {
            data_.errors.array() *= data_.values.array().abs();
        } else if (errors->unit.base.empty()) {
            data_.errors *= unit_.factor;
        } else if (errors->unit.base != unit_.base && !unit_.base.empty()) {
            throw InputError(fmt::format("{}: its errors are in {}, but its values in {}.", data_.source,
                                         errors->unit.base, unit_.base));
        }
        for (Index i = 0; i < table_.size(); ++i) {
            if (data_.errors(i).real() < 0 || data_.errors(i).imag() < 0)
                throw data_.error(i, "error", "a standard deviation cannot be negative.");
        }
    }

    const TextTable& table_;
    Dataset data_;
    std::vector<std::size_t> taken_;
    tokens::Unit unit_;
};

} // namespace

bool TableReader::recognizes(const std::filesystem::path& file) const {
    return is_regular_file(file) && (is_empty(file) || !tokens::openingLines(file).empty());
}

Dataset TableReader::read(const std::filesystem::path& file) const {
    const TextTable table(file);
    if (holdsBareValues(table)) return bareValues(table);
    Dataset data = Interpreter(table).dataset();
    data.channels.tables = readTablesBeside(file);
    return data;
}

} // namespace lenz::csv
