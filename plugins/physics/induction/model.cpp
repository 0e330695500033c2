#include "model.hpp"

#include "coil_options.hpp"
#include "derivative.hpp"
#include "moment.hpp"
#include "skin.hpp"
#include "sources.hpp"

#include <lenz/registry.hpp>
#include <lenz/sdk/factor_size.hpp>
#include <lenz/sdk/labels.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::induction {
namespace {

int potentialOrder(const Options& options) {
    const bool complete = options["complete"].given() && options["complete"].boolean();
    return options["order"].integer() + (complete ? 1 : 0);
}

/// The reduced potential vanishes on the mesh's boundary, which is right only at some distance from the bodies.
void checkAirAround(const Options& options, const Medium& medium, const EdgeSpace& space) {
    const Mesh& mesh = *medium.mesh();
    std::vector<bool> outermost(mesh.nodeCount());
    for (const Face& face : space.meshFaces()) {
        for (const int node : face.nodes) outermost[node] = outermost[node] || face.second < 0;
    }
    for (const int cell : medium.activeCells()) {
        const auto nodes = mesh.cells.col(cell);
        if (std::ranges::none_of(nodes, [&](int node) { return outermost[node]; })) continue;
        const Vector3 at = cellCorners(mesh, cell).rowwise().mean();
        throw options.error(fmt::format("a body or an imaged region reaches the mesh's boundary near ({:.3g}, {:.3g}, "
                                        "{:.3g}) m. The mesh needs air all around, sharing its faces with the bodies.",
                                        at.x(), at.y(), at.z()));
    }
}

} // namespace

struct Model::Potentials final : Solution {
    Materials materials;
    std::vector<Response> responses;
};

std::vector<Option> Model::options(bool eddyCurrents) {
    std::vector<Option> all{coilsOption()};
    const auto append = [&](const std::vector<Option>& more) { all.insert(all.end(), more.begin(), more.end()); };
    append(Medium::options(eddyCurrents));
    append(protocolOptions(eddyCurrents));
    append({option::integer("order", "Of the edge elements.").between(1, 2).byDefault(2)});
    if (eddyCurrents) {
        append(
            {option::boolean("complete", "Give the electric potential one order more. Boundary layers need that.")
                 .byDefault(true),
             option::choice("formulation", "Of a direct solve. \"A-V\" suits any conductivity, \"A\" good conductors.",
                            {"A-V", "A"})
                 .byDefault("A-V")});
    }
    append({option::component("solver", "By default a direct one, if the memory holds its factors.",
                              eddyCurrents ? LinearSolver<Complex>::kind : LinearSolver<double>::kind)
                .optional(),
            option::integer("shown_coils", "Whose fields are written and probed, at 1 A; by default, the first.")
                .atLeast(1)
                .list(0)
                .optional(),
            pointOption("probes", "Points at which the fields are reported.").list().optional()});
    return all;
}

Model::Model(const Options& options, const ModelContext& context, bool eddyCurrents)
    : registry_(context.registry), coils_(readCoils(options["coils"])),
      protocol_(makeProtocol(options, eddyCurrents, coils_, context.data)),
      medium_(options, context, coils_, protocol_), order_(options["order"].integer()),
      space_(*medium_.mesh(), order_, potentialOrder(options)),
      discretization_{medium_, space_, Gauge::TreeEverywhere} {
    checkAirAround(options, medium_, space_);
    checkClearance(coils_, *medium_.mesh(), medium_.activeCells());
    for (const Options& number : options["shown_coils"].items()) {
        if (number.integer() > std::ssize(coils_))
            throw number.error(fmt::format("is {}, but the model has {} coils.", number.integer(), coils_.size()));
        shownCoils_.push_back(number.integer() - 1);
    }
    if (!options["shown_coils"].given()) shownCoils_ = {0};
    for (const Options& probe : options["probes"].items()) probes_.push_back(readPoint(probe));
    if (context.data != nullptr && context.data->channels.complex && protocol_.frequencies.size() > 1)
        measuredMoments_ = secondMoments(protocol_, valuesByChannel(protocol_.channels, context.data));
    chooseSolvers(options);
}

void Model::chooseSolvers(const Options& options) {
    const bool eddyCurrents = protocol_.channels.complex;
    const Index size = space_.number(medium_.conductingCells(true), Gauge::TreeEverywhere).size;
    const SolverContext context{size, 3, options["solver"].given(),
                                std::make_shared<EdgeStructure>(space_.structure())};
    // Within a factor of two of runs with 50,000 to 200,000 unknowns.
    const auto unknowns = static_cast<double>(size);
    const double scalar = eddyCurrents ? sizeof(Complex) : sizeof(double);
    const double matrix = (order_ == 2 ? 32 : 12) * unknowns * (scalar + sizeof(int));
    const double factors = eddyCurrents ? factorBytes<Complex>(size, 3) : factorBytes<double>(size, 3);
    const auto adopt = [&](const auto& solver) {
        if (!needsGauge(*solver)) discretization_.gauge = Gauge::None;
        memory_ = solverMemory(*solver, matrix, factors);
        return solver;
    };
    if (eddyCurrents) {
        if (options["formulation"].text() == "A") discretization_.gauge = Gauge::TreeInInsulators;
        discretization_.complexSolver = adopt(registry_.create<LinearSolver<Complex>>(options["solver"], context));
        if (discretization_.gauge != Gauge::None)
            discretization_.realSolver = registry_.create<LinearSolver<double>>({});
    } else {
        discretization_.realSolver = adopt(registry_.create<LinearSolver<double>>(options["solver"], context));
    }
    const auto solutions = static_cast<double>((3 * protocol_.frequencies.size() + 4) * coils_.size());
    memory_ += 3 * matrix + solutions * static_cast<double>(space_.size()) * sizeof(Complex);
}

const System& Model::system(bool withEmptyCells) const {
    const std::scoped_lock lock(mutex_);
    if (discretization_.sources.size() == 0)
        discretization_.sources = coilSources(coils_, medium_, space_, order_, registry_);
    std::optional<System>& chosen = systems_.at(withEmptyCells ? 1 : 0);
    return chosen ? *chosen : chosen.emplace(discretization_, medium_.conductingCells(withEmptyCells));
}

std::vector<Response> Model::respond(const Materials& materials, bool withEmptyCells) const {
    return system(withEmptyCells).solve(materials, protocol_.angularFrequencies);
}

std::shared_ptr<const Solution> Model::solve(ConstVectorView parameters) const {
    auto solution = std::make_shared<Potentials>();
    solution->materials = medium_.materials(parameters);
    solution->responses = respond(solution->materials, medium_.fillsEmptyCells(solution->materials));
    solution->data.resize(protocol_.channels.size());
    for (Index row = 0; row < solution->data.size(); ++row) {
        const auto& [frequency, drive, sense, factor, offset] = protocol_.readings[row];
        solution->data[row] = offset + factor * solution->responses[frequency].inductances(sense, drive);
    }
    return solution;
}

std::shared_ptr<const Jacobian> Model::derivative(const std::shared_ptr<const Solution>& solution) const {
    const auto& potentials = dynamic_cast<const Potentials&>(*solution);
    const Materials& materials = potentials.materials;
    if (medium_.fillsEmptyCells(materials) || medium_.conductingCells(true) == medium_.conductingCells(false))
        return adjointDerivative(discretization_, protocol_, materials, potentials.responses);
    return adjointDerivative(discretization_, protocol_, materials, respond(materials, true));
}

std::vector<Reciprocal::Twin> Model::reciprocalsOf(ConstVectorView labels) const {
    Vector swapped = labels;
    swapped.tail(2).reverseInPlace();
    return {{swapped}};
}

TransferMatrix Model::transferMatrix() const {
    if (protocol_.channels.complex && medium_.imagedProperties().front() != &Materials::conductivity)
        throw Unsupported("it needs the conductivity as the image, since only that raises the second-order moment.");
    return monotoneMatrix(protocol_, std::ssize(coils_));
}

template <class Sample, class Take> void Model::forEachField(const Solution& solution, Sample sample, Take take) const {
    const auto& potentials = dynamic_cast<const Potentials&>(solution);
    const bool eddyCurrents = protocol_.channels.complex;
    constexpr std::array<std::pair<const char*, const char*>, 3> names{{{"B", "T"}, {"E", "V/m"}, {"J", "A/m²"}}};
    for (const int coil : shownCoils_) {
        for (std::size_t f = 0; f < protocol_.frequencies.size(); ++f) {
            const std::vector<CoilFields::Values> all =
                sample(CoilFields(discretization_, potentials.materials, potentials.responses[f],
                                  protocol_.angularFrequencies[f], coils_[coil], coil));
            for (int field = 0; field < 3; ++field) {
                ComplexMatrix values(3, std::ssize(all));
                for (Index i = 0; i < values.cols(); ++i) values.col(i) = all[i].col(field);
                if (field > 0 && values.isZero(0)) continue;
                const auto [symbol, unit] = names.at(field);
                const std::string name = fmt::format("{}_coil{}", symbol, coil + 1);
                const std::string stem = fmt::format("{}_{}Hz", name, protocol_.frequencies[f]);
                take(eddyCurrents ? stem + "_re" : name, unit, values.real());
                if (eddyCurrents) take(stem + "_im", unit, values.imag());
            }
        }
    }
}

Quantities Model::derived(const Estimate& estimate) const {
    Quantities figures;
    if (protocol_.channels.complex) {
        checkSkins(*medium_.mesh(), space_.meshFaces(), dynamic_cast<const Potentials&>(estimate.solution).materials,
                   std::ranges::max(protocol_.angularFrequencies), order_);
    }
    const std::vector<double> moments = secondMoments(protocol_, estimate.solution.data);
    if (!moments.empty()) figures.push_back({"second_moment", moments, "Ω·s²"});
    if (!measuredMoments_.empty()) figures.push_back({"measured_second_moment", measuredMoments_, "Ω·s²"});
    if (probes_.empty()) return figures;
    forEachField(
        estimate.solution, [&](const CoilFields& fields) { return fields.at(probes_); },
        [&](const std::string& name, const char* unit, const Matrix& values) {
            figures.push_back({name, std::vector(values.data(), values.data() + values.size()), unit});
        });
    return figures;
}

MeshFields Model::fields(const Solution& solution) const {
    MeshFields result{.mesh = medium_.mesh()};
    forEachField(
        solution, [](const CoilFields& fields) { return fields.atCellCentres(); },
        [&](const std::string& name, const char* /*unit*/, const Matrix& values) {
            result.inCells.emplace_back(name, values);
        });
    return result;
}

} // namespace lenz::induction
