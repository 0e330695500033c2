#include "columns.hpp"
#include "positions.hpp"
#include "repeats.hpp"

#include <lenz/log.hpp>
#include <lenz/plugin.hpp>
#include <lenz/text.hpp>

#include <algorithm>
#include <sstream>

namespace lenz::ohm {
namespace {

class UnifiedReader final : public Reader {
public:
    explicit UnifiedReader(const Options& options)
        : error_(options["error"]), reciprocals_(options["reciprocals"]),
          average_(options["repeats"].text() == "average") {
        if (error_.given() && reciprocals_.given()) throw options.error(R"(takes "error" or "reciprocals", not both.)");
    }

    /// A count stands alone above a row of several numbers.
    bool recognizes(const std::filesystem::path& file) const override {
        std::string start = readBytes(file, 1 << 16);
        std::erase_if(start, [](unsigned char c) { return c == 0 || c > 127 || c == '"'; });
        std::ranges::replace(start, '\r', '\n');
        std::ranges::replace_if(start, [](char c) { return c == '\t' || c == ';' || c == ','; }, ' ');
        std::istringstream stream(start);
        bool counted = false;
        for (std::string line; std::getline(stream, line);) {
            const tokens::Row cells = tokens::splitCells(line.substr(0, line.find('#')), ' ');
            if (cells.empty() || (counted && tokens::lowered(cells[0]) == "x")) continue;
            if (counted) return cells.size() > 1 && tokens::holdsNumber(cells[0]) && cells.size() <= 6;
            if (cells.size() > 1 || cells[0].find_first_not_of("0123456789") != std::string::npos) return false;
            counted = true;
        }
        return false;
    }

    Dataset read(const std::filesystem::path& file) const override {
        Sections sections(file);
        const Section electrodes = sections.next("electrodes", {"x"});
        Section data = sections.next("data", {"a", "c1"});
        if (data.rows.empty()) throw InputError(data.source + ": it has no data.");
        settleColumns(data);
        const Section topography = sections.ended() ? Section() : sections.next("topography points", {"x"});
        if (!sections.ended()) logWarning(data.source + ": what follows the topography is not read.");

        const Matrix positions = positionsOf(electrodes, topography);
        Dataset result{.source = data.source,
                       .channels = {.columns = {"a", "b", "m", "n"},
                                    .labels = quadrupolesOf(data, std::ssize(electrodes.rows)),
                                    .unit = "Ω",
                                    .tables = {{"positions", positions.transpose()}}},
                       .lines = data.lines};
        result.values = resistancesOf(data, result.channels.labels, positions.leftCols(std::ssize(electrodes.rows)));
        if (result.values.cols() == 0) return result;
        if (data.has("ip")) logInfo(data.source + ": the column \"ip\" is not used.");
        if (reciprocals_.given()) {
            applyReciprocalErrors(result, reciprocals_["reject"].number());
        } else if (error_.given() || isFilled(data, "err", "")) {
            result.errors = Complex(1, 1) * errorsOf(data, result.values.col(0).cwiseAbs());
        }
        if (average_) averageRepeats(result);
        return result;
    }

private:
    Vector errorsOf(const Section& data, const Vector& sizes) const {
        if (!error_.given()) {
            const Vector fractions = data.numbers("err", "");
            for (Index i = 0; i < fractions.size(); ++i) {
                if (fractions[i] < 0) throw data.error(i, "err", "a relative error cannot be negative.");
            }
            return fractions.cwiseProduct(sizes);
        }
        const Vector currents = isFilled(data, "i", "A") ? Vector(data.numbers("i", "A").cwiseAbs())
                                                         : Vector::Constant(sizes.size(), error_["current"].number());
        return error_["relative"].number() * sizes + error_["voltage"].number() * currents.cwiseInverse();
    }

    Options error_;
    Options reciprocals_;
    bool average_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar
        .add<Reader, UnifiedReader>(
            "ohm", "A survey in the unified data format of BERT and pyGIMLi: electrodes, then quadrupoles.",
            {option::object(
                 "error", "In place of the column err: relative · |R| + voltage / current.",
                 {option::number("relative", "", "A fraction of each value.").atLeast(0).byDefault(0.03),
                  option::number("voltage", "V", "The noise of the voltmeter.").atLeast(0).byDefault(1e-4),
                  option::number("current", "A", "For a file without the column i.").positive().byDefault(0.1)})
                 .optional(),
             option::object(
                 "reciprocals", "Fit the errors to the pairs whose drive and meter are swapped.",
                 {option::number("reject", "", "Leave out a pair that differs by more than this part of its mean.")
                      .positive()
                      .byDefault(0.2)})
                 .optional(),
             option::choice("repeats", "What becomes of the rows of a quadrupole that was measured again.",
                            {"average", "keep"})
                 .byDefault("average")})
        .priority = 4;
}

} // namespace lenz::ohm
