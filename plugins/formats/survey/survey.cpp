#include "survey.hpp"

#include "electrodes.hpp"
#include "repeats.hpp"

#include <lenz/limits.hpp>
#include <lenz/log.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/core.h>

namespace lenz::survey {
namespace {

/// Where the survey has no electrodes, any count will do.
void checkNumbers(const Survey& survey, Index electrodes) {
    const double most = electrodes > 0 ? static_cast<double>(electrodes) : 1e9;
    for (Index i = 0; i < survey.quadrupoles.rows(); ++i) {
        for (int j = 0; j < 4; ++j) {
            const double number = survey.quadrupoles(i, j);
            if (number >= 0 && number <= most && number == std::floor(number)) continue;
            const std::string range = electrodes > 0 ? fmt::format("the file has the electrodes 1 to {}", electrodes)
                                                     : "electrodes count from 1";
            throw survey.error(i, std::string(1, "abmn"[j]),
                               fmt::format("electrode {}, but {}, and 0 for one at infinity.", number, range));
        }
    }
}

/// An electrode at infinity serves in most rows, or in none.
void warnOfCountFromZero(const Survey& survey) {
    const Index rows = (survey.quadrupoles.array() == 0).rowwise().any().count();
    const bool lastUnused = survey.quadrupoles.maxCoeff() + 1 == static_cast<double>(survey.electrodes.cols());
    if (rows == 0 || 2 * rows > survey.quadrupoles.rows() || !lastUnused) return;
    logWarning(fmt::format("{}: its electrodes seem to count from 0, since {} rows have a 0 and none has the last. "
                           "They must count from 1: 0 is at infinity.",
                           survey.source, rows));
}

void omitUnsound(const Survey& survey, Dataset& data) {
    for (Index i = 0; i < survey.values.size(); ++i) {
        if (survey.valid.size() > 0 && survey.valid[i] == 0) {
            omit(data, i, "the file marks it as invalid");
        } else if (!std::isfinite(survey.values[i])) {
            const bool dry = survey.currents.size() > 0 && survey.currents[i] == 0;
            omit(data, i, dry ? "no current flowed" : "its value is missing");
        }
    }
}

} // namespace

InputError Survey::error(Index row, std::string_view column, const std::string& message) const {
    return InputError(fmt::format("{}, line {}, column {}: {}", source, lines[row], column, message));
}

void Survey::makeResistances(const Matrix& positions) {
    const bool listed = factors.size() > 0;
    // Some instruments list the factor's size alone.
    const bool signedFactors = listed && (positions.size() == 0 || (factors.array() < 0).any());
    const std::optional<HalfSpace> ground = signedFactors ? std::nullopt : std::optional(HalfSpace(positions));
    for (Index i = 0; i < values.size(); ++i) {
        const std::optional<double> flat = ground ? ground->factor(quadrupoles.row(i).cast<int>()) : std::nullopt;
        if (!flat && !listed) {
            throw error(i, "rhoa",
                        "this quadrupole is singular: uniform ground gives it no voltage, or an infinite one, so it "
                        "has no apparent resistivity. Give its resistance, or remove it.");
        }
        values[i] /= flat ? std::copysign(listed ? factors[i] : *flat, *flat) : factors[i];
    }
    apparent = false;
}

std::vector<Option> SurveyReader::options() {
    return {option::path("positions", "A table of the electrodes' places, in place of the file's.").optional(),
            option::number("spacing", "m", "Puts the electrodes on a level line instead.").positive().optional(),
            option::object("error", "In place of the file's errors: relative · |R| + voltage / current.",
                           {option::number("relative", "", "A fraction of each value.").atLeast(0).byDefault(0.03),
                            option::number("voltage", "V", "The noise of the voltmeter.").atLeast(0).byDefault(1e-4),
                            option::number("current", "A", "For a file without currents.").positive().byDefault(0.1)})
                .optional(),
            option::object(
                "reciprocals", "Fit the errors to the pairs whose drive and meter are swapped.",
                {option::number("reject", "", "Leave out a pair that differs by more than this part of its mean.")
                     .positive()
                     .byDefault(0.2)})
                .optional(),
            option::choice("repeats", "What becomes of the rows of a quadrupole that was measured again.",
                           {"average", "keep"})
                .byDefault("average")};
}

SurveyReader::SurveyReader(const Options& options) : options_(options) {
    for (const auto& [one, other] : {std::pair("error", "reciprocals"), std::pair("positions", "spacing")}) {
        if (options[one].given() && options[other].given())
            throw options.error(fmt::format(R"(takes "{}" or "{}", not both.)", one, other));
    }
}

/// An instrument reckons apparent resistivities by its own positions, whatever the true ones are.
void SurveyReader::place(Survey& survey) const {
    checkNumbers(survey, survey.electrodes.cols());
    if (survey.apparent && survey.electrodes.size() > 0) survey.makeResistances(survey.electrodes);
    if (options_["positions"].given()) placeByFile(survey, options_["positions"].path());
    if (options_["spacing"].given()) placeOnLine(survey, options_["spacing"].number());
    warnOfCountFromZero(survey);
    if (!survey.apparent) return;
    if (survey.electrodes.size() == 0 && survey.factors.size() == 0) {
        throw InputError(fmt::format(
            R"({}: apparent resistivities need the electrodes' places. Give the format its "positions" or "spacing", as in {{"type": "{}", "spacing": 2}}.)",
            survey.source, options_["type"].text()));
    }
    survey.makeResistances(survey.electrodes);
}

Vector SurveyReader::errorsOf(const Survey& survey) const {
    const Options model = options_["error"];
    if (model.given()) {
        const Vector currents = survey.currents.size() > 0
                                    ? Vector(survey.currents.cwiseAbs())
                                    : Vector::Constant(survey.values.size(), model["current"].number());
        return model["relative"].number() * survey.values.cwiseAbs() +
               model["voltage"].number() * currents.cwiseInverse();
    }
    for (Index i = 0; i < survey.relativeErrors.size(); ++i) {
        if (survey.relativeErrors[i] < 0) throw survey.error(i, "err", "an error cannot be negative.");
    }
    return survey.relativeErrors.cwiseProduct(survey.values.cwiseAbs());
}

Dataset SurveyReader::read(const std::filesystem::path& file) const {
    Survey survey = parse(file);
    if (survey.lines.empty()) throw InputError(survey.source + ": it has no data.");
    limits::check(survey.source, static_cast<double>(survey.lines.size()), limits::channels);
    place(survey);

    Dataset data{.source = survey.source,
                 .channels = {.columns = {"a", "b", "m", "n"}, .labels = survey.quadrupoles, .unit = "Ω"},
                 .values = ComplexMatrix(survey.quadrupoles.rows(), 0),
                 .lines = survey.lines};
    if (survey.electrodes.size() > 0) {
        Matrix& positions = data.channels.tables["positions"] = survey.electrodes.transpose();
        positions.conservativeResize(positions.rows() + survey.topography.cols(), Eigen::NoChange);
        if (survey.topography.size() > 0)
            positions.bottomRows(survey.topography.cols()) = survey.topography.transpose();
    }
    if (survey.values.size() == 0) return data;
    data.values = survey.values;
    omitUnsound(survey, data);
    if (options_["reciprocals"].given()) {
        applyReciprocalErrors(data, options_["reciprocals"]["reject"].number());
    } else if (options_["error"].given() || survey.relativeErrors.size() > 0) {
        data.errors = Complex(1, 1) * errorsOf(survey);
    }
    if (options_["repeats"].text() == "average") averageRepeats(data);
    return data;
}

} // namespace lenz::survey
