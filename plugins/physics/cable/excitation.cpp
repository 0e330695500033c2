#include "excitation.hpp"

#include <fmt/core.h>

#include <set>

namespace lenz::cable {

std::vector<Option> Excitation::options() {
    return {option::number("field", "A/m", "The amplitude of the axial H at the surface.").positive().byDefault(1),
            option::number("frequencies", "Hz", "By default, those of the data.").atLeast(0).list().optional()};
}

Excitation::Excitation(const Options& model, const Dataset* data)
    : field(model["field"].number()),
      frequencies(model["frequencies"].given() ? model["frequencies"].numbers() : labelsIn(data, "frequency")) {
    if (frequencies.empty()) throw model.error("needs \"frequencies\", or data with the column \"frequency\".");
    std::set<double> seen;
    for (const Options& frequency : model["frequencies"].items()) {
        if (!seen.insert(frequency.number()).second) throw frequency.error("repeats an earlier frequency.");
    }
    if (data == nullptr) return;
    const auto stated = data->channels.tables.find("field");
    if (stated != data->channels.tables.end() && stated->second.size() == 1 && stated->second(0) != field) {
        throw model["field"].error(
            fmt::format("is {:g} A/m, but {} gives the flux for {:g} A/m.", field, data->source, stated->second(0)));
    }
}

Channels Excitation::channels(const std::vector<double>& inductions) const {
    Channels result{.columns = {"frequency"},
                    .labels = Vector::Map(frequencies.data(), std::ssize(frequencies)),
                    .complex = true,
                    .quantity = "flux",
                    .unit = "Wb",
                    .columnUnits = {"Hz"}};
    if (inductions.empty()) return result;
    result.columns = {"induction", "frequency"};
    result.columnUnits = {"T", "Hz"};
    result.labels.resize(std::ssize(inductions) * std::ssize(frequencies), 2);
    Index row = 0;
    for (const double induction : inductions) {
        for (const double frequency : frequencies) result.labels.row(row++) << induction, frequency;
    }
    return result;
}

std::vector<double> labelsIn(const Dataset* data, std::string_view column) {
    const std::optional<Index> index = data != nullptr ? data->channels.column(column) : std::nullopt;
    if (!index) return {};
    std::set<double> labels;
    for (Index row = 0; row < data->channels.size(); ++row) {
        const double label = data->channels.labels(row, *index);
        if (!std::isfinite(label) || label < 0) throw data->error(row, column, "must be a number of at least 0.");
        labels.insert(label);
    }
    return {labels.begin(), labels.end()};
}

} // namespace lenz::cable
