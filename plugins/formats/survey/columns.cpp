#include "columns.hpp"

namespace lenz::survey {

Survey valuesOf(const TextTable& table, const Dialect& dialect) {
    const auto filled = [&](const Dialect::Names& names, const tokens::Unit& unit) {
        const std::optional<std::size_t> column = table.anyColumn(names);
        const Vector numbers = column ? table.numbers(*column, unit) : Vector();
        return (numbers.array().abs() > 0).any() ? numbers : Vector();
    };
    Survey survey{.source = table.source(),
                  .lines = table.lines(),
                  .values = filled(dialect.resistance, {"Ω"}),
                  .relativeErrors = filled(dialect.relativeError, {}),
                  .currents = filled(dialect.current, {"A", dialect.amperes})};
    if (const std::optional<std::size_t> column = table.column("valid")) survey.valid = table.numbers(*column);
    if (survey.values.size() > 0) return survey;
    if (const Vector voltages = filled(dialect.voltage, {"V", dialect.volts});
        voltages.size() > 0 && survey.currents.size() > 0) {
        survey.values = voltages.cwiseQuotient(survey.currents);
        return survey;
    }
    survey.values = filled(dialect.apparent, {"Ω·m"});
    survey.apparent = survey.values.size() > 0;
    if (survey.apparent) survey.factors = filled({"k"}, {"m"});
    return survey;
}

Matrix quadrupolesOf(const TextTable& table) {
    const std::array<Dialect::Names, 4> names{{{"a", "c1"}, {"b", "c2"}, {"m", "p1"}, {"n", "p2"}}};
    Matrix quadrupoles = Matrix::Zero(table.size(), 4);
    for (int j = 0; j < 4; ++j) {
        if (j % 2 == 0 || table.anyColumn(names.at(j)))
            quadrupoles.col(j) = table.required(table.requiredColumn(names.at(j)), {});
    }
    return quadrupoles;
}

} // namespace lenz::survey
