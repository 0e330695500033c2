#include "columns.hpp"
#include "electrodes.hpp"

#include <fmt/core.h>

#include <algorithm>

// Surveys that are one table, with a row for each quadrupole.

namespace lenz::survey {
namespace {

bool hasAny(const std::vector<std::string>& header, const Dialect::Names& names) {
    return std::ranges::find_first_of(header, names) != header.end();
}

class NumberedReader final : public SurveyReader {
public:
    using SurveyReader::SurveyReader;

    /// With a column "value", it is a table of Lenz's own, which may have frames.
    bool recognizes(const std::filesystem::path& file) const override {
        const std::vector<std::string> header = TextTable::headerOf(file);
        const Dialect names = dialect();
        return hasAny(header, {"a", "c1"}) && hasAny(header, {"m", "p1"}) && !hasAny(header, {"value", "re"}) &&
               (hasAny(header, names.resistance) || hasAny(header, names.apparent) ||
                (hasAny(header, names.voltage) && hasAny(header, names.current)));
    }

private:
    static Dialect dialect() {
        return {.resistance = {"r", "resistance", "ohm", "value"},
                .voltage = {"u", "v", "vmn", "voltage"},
                .current = {"i", "iab", "current"},
                .apparent = {"rhoa", "rho_a", "ra"},
                .relativeError = {"err"}};
    }

    Survey parse(const std::filesystem::path& file) const override {
        const TextTable table(file);
        if (table.column("frame")) throw InputError(table.source() + ": a table with frames is for the format csv.");
        Survey survey = valuesOf(table, dialect());
        survey.quadrupoles = quadrupolesOf(table);
        if (const auto error = table.column("error"); error && survey.values.size() > 0) {
            const tokens::Unit unit = table.unit(*error);
            survey.relativeErrors = table.numbers(*error);
            if (!unit.base.empty() || unit.factor == 1) survey.relativeErrors.array() /= survey.values.array().abs();
        }
        return survey;
    }
};

class SyscalReader final : public SurveyReader {
public:
    using SurveyReader::SurveyReader;

    bool recognizes(const std::filesystem::path& file) const override {
        const std::vector<std::string> header = TextTable::headerOf(file);
        return hasAny(header, coordinateNames(0, 0)) && hasAny(header, coordinateNames(0, 2));
    }

private:
    /// Spa.1 to Spa.4, or xA to xN, and so on for y and z.
    static Dialect::Names coordinateNames(int axis, int electrode) {
        return {fmt::format("spa.{}", 4 * axis + electrode + 1), fmt::format("{}{}", "xyz"[axis], "abmn"[electrode])};
    }

    /// Operators put a remote electrode at 9999, 99999 and so on.
    static bool isRemote(double x) {
        return std::ranges::count(std::array{9999.0, 99999.0, 999999.0, 9999999.0}, std::floor(std::abs(x))) > 0;
    }

    Survey parse(const std::filesystem::path& file) const override {
        const TextTable table(file);
        Survey survey = valuesOf(
            table,
            {.voltage = {"vp", "vmn"}, .current = {"in", "iab"}, .apparent = {"rho"}, .volts = 1e-3, .amperes = 1e-3});
        Matrix places = Matrix::Zero(12, table.size());
        for (int electrode = 0; electrode < 4; ++electrode) {
            for (int axis = 0; axis < 3; ++axis) {
                const Dialect::Names names = coordinateNames(axis, electrode);
                if (axis == 0 || table.anyColumn(names))
                    places.row(3 * electrode + axis) = table.required(table.requiredColumn(names), {"m"});
            }
            for (double& x : places.row(3 * electrode)) {
                if (isRemote(x)) x = std::numeric_limits<double>::quiet_NaN();
            }
        }
        numberByPlace(survey, places.reshaped(3, 4 * table.size()));
        return survey;
    }
};

} // namespace

void declareTables(Registrar& registrar) {
    // Other formats have such a table as a part, and so are asked first.
    SurveyReader::declare<NumberedReader>(
        registrar, "abmn", "A survey as a table of numbered electrodes: OhmPi's log, an ABEM listing, or your own.", 4);
    SurveyReader::declare<SyscalReader>(registrar, "syscal", "A survey of an IRIS Syscal, as Prosys exports it.");
}

} // namespace lenz::survey
