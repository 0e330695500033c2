#include "sensor.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/disjoint_sets.hpp>
#include <lenz/sdk/mesh_names.hpp>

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
        if (std::ranges::count(sensor.driven, name.text(), &Sensor::Conductor::name) > 0)
            throw name.error("is an electrode, which is earthed whenever another is driven.");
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
    sensor.electrodes = static_cast<int>(numberedBoundaries(mesh, "electrode", model).size());
    if (sensor.electrodes == 0) throw model.error("the mesh has no boundary \"electrode1\". It needs two or more.");
    for (int i = 0; i < sensor.electrodes; ++i) claim(boundaries, fmt::format("electrode{}", i + 1), i, sensor.driven);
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
    const std::vector<bool> imaged = regionsNamed(mesh, model["imaged"]);
    std::vector<int> cells;
    for (int cell = 0; cell < mesh.cellCount(); ++cell) {
        if (imaged[mesh.regions[cell]]) cells.push_back(cell);
    }
    return cells;
}

} // namespace lenz::ect
