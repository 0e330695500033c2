#include "columns.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/format.h>

#include <map>

namespace lenz::ohm {
namespace {

constexpr double missing = std::numeric_limits<double>::quiet_NaN();

Vector fromApparent(const Section& data, const Matrix& labels, const Matrix& positions) {
    const HalfSpace ground(positions);
    const bool listed = isFilled(data, "k", "m");
    Vector factors = listed ? data.numbers("k", "m") : Vector(labels.rows());
    const bool unsignedFactors = listed && (factors.array() < 0).count() == 0;
    for (Index i = 0; i < labels.rows(); ++i) {
        const std::optional<double> flat = ground.factor(labels.row(i).cast<int>());
        if (!flat && !listed) {
            throw data.error(i, "rhoa",
                             "this quadrupole is singular: uniform ground gives it no voltage, or an infinite "
                             "one, so it has no apparent resistivity. Give its resistance, or remove it.");
        }
        // Some instruments list the factor's size alone.
        if (!listed || (unsignedFactors && flat)) factors[i] = std::copysign(listed ? factors[i] : *flat, *flat);
    }
    return data.numbers("rhoa", "Ω·m").cwiseQuotient(factors);
}

} // namespace

void settleColumns(Section& data) {
    if (data.columns.empty()) {
        data.columns = {"a", "b", "m", "n", "rhoa", "err"};
        data.columns.resize(std::min(data.columns.size(), data.rows.front().size()));
        logWarning(fmt::format("{}: no comment names the data's columns, so they are taken to be {}.", data.source,
                               fmt::join(data.columns, " ")));
    }
    const std::map<std::string, std::string> others{{"c1", "a"},  {"c2", "b"},     {"p1", "m"},    {"p2", "n"},
                                                    {"rho", "r"}, {"z", "r"},      {"ra", "rhoa"}, {"rho_a", "rhoa"},
                                                    {"v", "u"},   {"error", "err"}};
    for (std::string& column : data.columns) {
        if (others.contains(column) && !data.has(others.at(column))) column = others.at(column);
    }
}

Matrix quadrupolesOf(const Section& data, Index electrodes) {
    Matrix labels = Matrix::Zero(std::ssize(data.rows), 4);
    for (int j = 0; j < 4; ++j) {
        const std::string column(1, "abmn"[j]);
        if (j % 2 == 0 || data.has(column)) labels.col(j) = data.numbers(column, "");
        for (Index i = 0; i < labels.rows(); ++i) {
            const double label = labels(i, j);
            if (label >= 0 && label <= static_cast<double>(electrodes) && label == std::floor(label)) continue;
            throw data.error(
                i, column,
                fmt::format("electrode {}, but the file has the electrodes 1 to {}, and 0 for one at infinity.", label,
                            electrodes));
        }
    }
    return labels;
}

bool isFilled(const Section& data, const char* column, const char* unit) {
    return data.has(column) && (data.numbers(column, unit).array().abs() > 0).any();
}

Matrix resistancesOf(const Section& data, const Matrix& labels, const Matrix& positions) {
    Vector values;
    if (isFilled(data, "r", "Ω")) {
        values = data.numbers("r", "Ω");
    } else if (isFilled(data, "u", "V") && isFilled(data, "i", "A")) {
        values = data.numbers("u", "V").cwiseQuotient(data.numbers("i", "A"));
    } else if (isFilled(data, "rhoa", "Ω·m")) {
        values = fromApparent(data, labels, positions);
    } else {
        if (labels.rows() > 0 && data.columns.size() > 4)
            logInfo(data.source + ": no column r, rhoa, or u with i holds values.");
        return Matrix(labels.rows(), 0);
    }
    values = values.array().isFinite().select(values, missing);
    if (data.has("valid")) values = (data.numbers("valid", "").array() == 0).select(missing, values);
    return values;
}

} // namespace lenz::ohm
