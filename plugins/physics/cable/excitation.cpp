#include "excitation.hpp"

#include <lenz/sdk/labels.hpp>

#include <fmt/core.h>

namespace lenz::cable {

std::vector<Option> Excitation::options() {
    return {option::number("field", "A/m", "The amplitude of the axial H at the surface.").positive().byDefault(1),
            frequenciesOption(true)};
}

Excitation::Excitation(const Options& model, const Dataset* data)
    : field(model["field"].number()), frequencies(frequenciesOf(model, data, true)) {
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

} // namespace lenz::cable
