#include "audits.hpp"

#include <lenz/log.hpp>

#include <fmt/format.h>

#include <set>

namespace lenz::audits {
namespace {

using Rows = std::set<Index>;

/// Of the rows that are not `explained`: those whose ratio to the model has the rarer sign, or lies far from the
/// others', by `factor` and by four of their standard deviations.
Rows outliers(const Ratios& ratios, const Rows& explained, double factor) {
    constexpr double deviationsPerMedian = 1.48;
    std::vector<Index> open;
    for (Index i = 0; i < std::ssize(ratios.rows); ++i) {
        if (!explained.contains(ratios.rows[i])) open.push_back(i);
    }
    if (open.empty()) return {};
    const Vector logarithms = ratios.measured(open) - ratios.predicted(open);
    const Vector distances = (logarithms.array() - median(logarithms)).abs();
    const double far = std::max(std::log(factor), 4 * deviationsPerMedian * median(distances));
    const double usualSign = median(ratios.signs(open));
    Rows rows;
    for (Index i = 0; i < distances.size(); ++i) {
        if (distances[i] > far || ratios.signs[open[i]] != usualSign) rows.insert(ratios.rows[open[i]]);
    }
    return rows;
}

/// Blames one sensor at a time, since its neighbours share many of its rows. A sensor that fails only as a receiver
/// spoils half of them.
std::set<int> blame(std::map<int, Rows> rowsOf, const Ratios& ratios, std::size_t total, double factor) {
    constexpr std::size_t fewest = 6;
    constexpr double leastShare = 0.4;
    constexpr double contrast = 2.5;
    std::set<int> dead;
    Rows explained;
    for (Rows wrong = outliers(ratios, {}, factor); !wrong.empty(); wrong = outliers(ratios, explained, factor)) {
        const auto wrongIn = [&](const Rows& rows) {
            return static_cast<double>(std::ranges::count_if(rows, [&](Index row) { return wrong.contains(row); }));
        };
        const auto shareOf = [&](const auto& sensor) {
            return sensor.second.size() < fewest ? 0
                                                 : wrongIn(sensor.second) / static_cast<double>(sensor.second.size());
        };
        const auto worst = *std::ranges::max_element(rowsOf, {}, shareOf);
        total -= worst.second.size();
        const double elsewhere = (static_cast<double>(wrong.size()) - wrongIn(worst.second)) /
                                 static_cast<double>(std::max<std::size_t>(total, 1));
        if (shareOf(worst) < std::max(leastShare, contrast * elsewhere)) break;
        dead.insert(worst.first);
        explained.insert(worst.second.begin(), worst.second.end());
        for (auto& [sensor, rows] : rowsOf) std::erase_if(rows, [&](Index row) { return worst.second.contains(row); });
    }
    return dead;
}

/// A body under several neighbouring sensors puts them all off, so such a run counts only if it is grossly wrong.
std::set<int> suspects(const std::map<int, Rows>& rowsOf, const Ratios& ratios, std::size_t total) {
    std::set<int> found = blame(rowsOf, ratios, total, 1000);
    const std::set<int> off = blame(rowsOf, ratios, total, 4);
    for (const int sensor : off) {
        if (!off.contains(sensor - 1) && !off.contains(sensor + 1)) found.insert(sensor);
    }
    return found;
}

/// Those that the model measures with, but that no row has.
std::vector<int> silent(const HasSensors& model, const Channels& channels, const std::map<int, Rows>& rowsOf) {
    std::set<int> sensors;
    for (const auto& labels : channels.labels.rowwise()) {
        for (const int sensor : model.sensorsOf(labels.transpose())) {
            if (!rowsOf.contains(sensor)) sensors.insert(sensor);
        }
    }
    return {sensors.begin(), sensors.end()};
}

class DeadSensors final : public Audit {
public:
    Quantities examine(const Subject& subject) const override {
        const auto* model = dynamic_cast<const HasSensors*>(&subject.model);
        if (model == nullptr) return {};
        const Matrix& labels = subject.data.channels.labels;
        std::map<int, Rows> rowsOf;
        for (Index row = 0; row < labels.rows(); ++row) {
            for (const int sensor : model->sensorsOf(labels.row(row).transpose())) rowsOf[sensor].insert(row);
        }
        const std::string name = model->sensorName();
        std::vector<int> dead = silent(*model, subject.model.channels(), rowsOf);
        const Ratios ratios(subject);
        if (rowsOf.empty() || (dead.empty() && !ratios.telling())) return {};
        if (ratios.telling()) {
            for (const int sensor : suspects(rowsOf, ratios, labels.rows())) {
                dead.push_back(sensor);
                logWarning(fmt::format("{}: {} {} seems dead: its values are far from the model's, unlike the others'. "
                                       "Leave its rows out.",
                                       subject.data.source, name, sensor));
            }
        }
        std::ranges::sort(dead);
        return {{"dead_sensors", std::vector<double>(dead.begin(), dead.end())}};
    }
};

} // namespace

void declareDeadSensors(Registrar& registrar) {
    registrar.add<Audit, DeadSensors>("dead-sensors", "Electrodes or coils whose values are missing, or far off.")
        .priority = 20;
}

} // namespace lenz::audits
