#include "sensor.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/disjoint_sets.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::ect {
namespace {

/// The mesh's boundaries that have no part in the sensor yet.
using Unclaimed = std::map<std::string, IndexMatrix>;

bool claim(Unclaimed& boundaries, const std::string& name, int electrode, std::vector<Sensor::Conductor>& conductors) {
    const auto found = boundaries.extract(name);
    if (found) conductors.push_back({name, found.mapped(), electrode});
    return !found.empty();
}

void claimEarthed(Unclaimed& boundaries, const Options& earthed, Sensor& sensor) {
    if (!earthed.given()) {
        for (const char* name : {"screen", "guards"}) claim(boundaries, name, -1, sensor.earthed);
        for (const auto& [name, faces] : boundaries)
            logInfo(fmt::format("the boundary \"{}\" is not metal, unless model.earthed lists it.", name));
    }
    for (const Options& name : earthed.items()) {
        if (claim(boundaries, name.text(), -1, sensor.earthed)) continue;
        std::vector<std::string> names;
        for (const auto& boundary : boundaries) names.push_back(boundary.first);
        throw name.error(fmt::format("the mesh has no boundary \"{}\". {}", name.text(), suggest(name.text(), names)));
    }
}

void checkContacts(const Mesh& mesh, const Sensor& sensor, const Options& model) {
    std::vector<const Sensor::Conductor*> owners(mesh.nodeCount());
    DisjointSets pieces(mesh.nodeCount());
    for (const auto& cell : mesh.cells.colwise()) pieces.join(cell);
    for (const auto* group : {&sensor.driven, &sensor.earthed}) {
        for (const Sensor::Conductor& conductor : *group) {
            for (const int node : conductor.faces.reshaped()) {
                const Sensor::Conductor* other = std::exchange(owners[node], &conductor);
                pieces.join(std::array{node, sensor.driven.front().faces(0)});
                if (other == nullptr || other == &conductor || other->electrode < 0) continue;
                throw model.error(
                    fmt::format("the mesh's \"{}\" and \"{}\" touch, which shorts them.", other->name, conductor.name));
            }
        }
    }
    if (pieces.count() > 1) throw model.error("a piece of the mesh shares no node with the rest, and has no metal.");
}

} // namespace

Matrix Sensor::drives() const {
    Matrix voltages = Matrix::Zero(std::ssize(driven), electrodes);
    for (Index i = 0; i < voltages.rows(); ++i) voltages(i, driven[i].electrode) = 1;
    return voltages;
}

Sensor findSensor(const Mesh& mesh, const Options& model) {
    Sensor sensor;
    Unclaimed boundaries = mesh.boundaries;
    while (claim(boundaries, fmt::format("electrode{}", sensor.electrodes + 1), sensor.electrodes, sensor.driven))
        ++sensor.electrodes;
    const auto isNumbered = [](const auto& boundary) {
        return boundary.first.substr(0, boundary.first.find_first_of("0123456789")) == "electrode";
    };
    if (sensor.electrodes < 2 || std::ranges::any_of(boundaries, isNumbered)) {
        throw model.error(fmt::format("the mesh lacks the boundary \"electrode{}\". Two or more electrodes must count "
                                      "from 1, without gaps.",
                                      sensor.electrodes + 1));
    }
    const std::vector<Options> earthed = model["earthed"].items();
    for (int i = 0; i < sensor.electrodes; ++i) {
        const std::string guard = fmt::format("guard{}", i + 1);
        if (std::ranges::count(earthed, guard, &Options::text) == 0) claim(boundaries, guard, i, sensor.driven);
    }
    claimEarthed(boundaries, model["earthed"], sensor);
    checkContacts(mesh, sensor, model);
    return sensor;
}

std::vector<int> imagedCells(const Mesh& mesh, const Options& model) {
    std::vector<bool> imaged(mesh.regionNames.size());
    for (const Options& name : model["imaged"].items()) {
        const auto found = std::ranges::find(mesh.regionNames, name.text());
        if (found == mesh.regionNames.end()) {
            throw name.error(
                fmt::format("the mesh has no region \"{}\". {}", name.text(), suggest(name.text(), mesh.regionNames)));
        }
        imaged[found - mesh.regionNames.begin()] = true;
    }
    std::vector<int> cells;
    for (int cell = 0; cell < mesh.cellCount(); ++cell) {
        if (imaged[mesh.regions[cell]]) cells.push_back(cell);
    }
    return cells;
}

} // namespace lenz::ect
