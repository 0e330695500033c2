#include "res2dinv_rows.hpp"

#include "electrodes.hpp"

#include <lenz/log.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::survey::res2dinv {
namespace {

constexpr double remote = std::numeric_limits<double>::quiet_NaN();

bool hasFactor(int array) { return array == 3 || array == 6 || array == 7; }

/// Of a, b, m and n from the leftmost, in units of the row's spacing. n is the row's factor.
std::array<double, 4> offsetsOf(int array, double n) {
    switch (array) {
    case 1: return {0, 3, 1, 2};                                                                    // Wenner
    case 2: return {0, remote, 1, remote};                                                          // Pole-pole
    case 3: return {1, 0, n + 1, n + 2};                                                            // Dipole-dipole
    case 4: return {1, 0, 2, 3};                                                                    // Wenner beta
    case 5: return {0, 2, 1, 3};                                                                    // Wenner gamma
    case 6: return n > 0 ? std::array{0.0, remote, n, n + 1} : std::array{1 - n, remote, 1.0, 0.0}; // Pole-dipole
    default: return {0, 2 * n + 1, n, n + 1};                                                       // Schlumberger
    }
}

/// A factor such as 1.333 is rounded, and so one electrode comes out at slightly different places.
void mergeRounded(Matrix& places, double tolerance) {
    std::map<double, int> counts;
    for (const double x : places.row(0)) {
        if (!std::isnan(x)) ++counts[x];
    }
    std::map<double, double> merged;
    for (auto first = counts.begin(); first != counts.end();) {
        const auto end = counts.upper_bound(first->first + tolerance);
        const double commonest = std::ranges::max_element(first, end, {}, [](auto x) { return x.second; })->first;
        for (; first != end; ++first) merged[first->first] = commonest;
    }
    for (double& x : places.row(0)) x = std::isnan(x) ? x : merged.at(x);
}

class Row {
public:
    Row(Records& records, const std::string& what) : records_(records), record_(records.take(what)) {}

    int line() const { return record_.line; }

    double next(const char* what, bool mayLack = false) {
        if (taken_ == record_.cells.size()) throw records_.error(fmt::format("the row ends before {}.", what));
        const std::string& cell = record_.cells[taken_++];
        const std::optional<double> number = tokens::parseNumber(cell);
        if (number && (mayLack || std::abs(*number) < 1e12)) return *number;
        throw records_.error(fmt::format("{} must be a number, not \"{}\".", what, cell));
    }

    void standardPlaces(const Heading& heading, Eigen::Ref<Matrix> places) {
        const double x = next("x");
        const double spacing = next("the spacing");
        const double factor = hasFactor(heading.array) ? next("the factor n") : 1;
        if (spacing <= 0 || factor == 0 || (factor < 0 && heading.array != 6))
            throw records_.error("the spacing and the factor n must be above 0.");
        const std::array<double, 4> offsets = offsetsOf(heading.array, factor);
        double length = 0;
        for (const double offset : offsets) length = std::fmax(length, offset);
        for (int j = 0; j < 4; ++j)
            places(0, j) = x + spacing * (offsets.at(j) - (heading.location == 1 ? length / 2 : 0));
    }

    void generalPlaces(Eigen::Ref<Matrix> places) {
        const double used = next("the number of electrodes");
        if (used != 2 && used != 3 && used != 4) throw records_.error("a row must begin with 2, 3 or 4 electrodes.");
        for (int j = 0; j < 4; ++j) {
            const bool absent = (j == 1 && used < 4) || (j == 3 && used < 3);
            places(0, j) = absent ? remote : next("an electrode's x");
            places(2, j) = absent ? remote : next("an electrode's height");
        }
    }

private:
    const Records& records_;
    const Records::Record& record_;
    std::size_t taken_ = 0;
};

} // namespace

Heading::Heading(Records& records)
    : spacing(records.setting("the unit spacing")), array(records.count("the array's code")) {
    if ((array < 1 || array > 7) && array != generalArray) {
        throw records.error(fmt::format("the array {} is not read, only 1 to 7 and the general one, 11.", array));
    }
    if (array == generalArray) {
        records.count("the sub-array's code");
        records.skipWords();
        apparent = records.count("the type of measurement") == 0;
    }
    count = records.count("the number of data");
    if (count == 0) throw records.error("it has no data.");
    location = records.count("the type of x");
    if (location > (array == generalArray ? 2 : 1)) throw records.error("this type of x is unknown.");
    const bool polarization = records.count("the flag for IP") != 0;
    if (polarization) {
        for (const char* what : {"the type of IP", "the unit of IP", "the times of IP"}) records.take(what);
        logInfo(records.source() + ": its induced polarization is not used.");
    }
    if (records.peek() != nullptr && records.peek()->text().starts_with("error")) {
        records.skipWords();
        hasErrors = records.count("the type of errors") == 0 && !polarization;
        if (!hasErrors) logWarning(records.source() + ": errors of this kind, or beside IP, are not used.");
    }
}

Survey readRows(Records& records, const Heading& heading) {
    Survey survey{.source = records.source(), .apparent = heading.apparent};
    std::vector<double> numbers;
    constexpr int stride = 14; // Twelve coordinates, the value and its error.
    for (int i = 0; i < heading.count; ++i) {
        const std::string what = fmt::format("row {} of the {} that it announces", i + 1, heading.count);
        if (records.peek() != nullptr && records.peek()->cells.size() < 3) {
            records.take(what);
            throw records.error(what + " must stand here.");
        }
        Row row(records, what);
        survey.lines.push_back(row.line());
        Matrix places = Matrix::Zero(3, 4);
        heading.array == generalArray ? row.generalPlaces(places) : row.standardPlaces(heading, places);
        numbers.insert(numbers.end(), places.data(), places.data() + places.size());
        numbers.push_back(row.next("the value", true));
        numbers.push_back(heading.hasErrors ? row.next("the error", true) : 0);
    }
    const auto table = Matrix::Map(numbers.data(), stride, heading.count);
    survey.values = table.row(12);
    if (heading.hasErrors) survey.relativeErrors = table.row(13).cwiseQuotient(table.row(12).cwiseAbs());
    Matrix places = table.topRows(12).reshaped(3, 4 * table.cols());
    if (heading.array != generalArray) mergeRounded(places, std::abs(heading.spacing) / 20);
    numberByPlace(survey, places);
    return survey;
}

} // namespace lenz::survey::res2dinv
