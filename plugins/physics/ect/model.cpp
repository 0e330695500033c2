#include "model.hpp"

#include "channels.hpp"
#include "mixture.hpp"

#include <lenz/log.hpp>
#include <lenz/registry.hpp>
#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/factor_size.hpp>
#include <lenz/sdk/labels.hpp>
#include <lenz/sdk/materials.hpp>

#include <fmt/core.h>

namespace lenz::ect {
namespace {

std::vector<Option> dielectricProperties() {
    return {option::number("permittivity", "", "Relative to vacuum.").atLeast(1).byDefault(1)};
}

Vector cellPermittivity(const Options& options, const Mesh& mesh, const Options& inclusions = {}) {
    return CellMaterials(mesh, options["materials"], inclusions, dielectricProperties())
        .property("permittivity", 1)
        .real();
}

double electrodeDepth(const Options& depth, const Mesh& mesh) {
    if (mesh.dimension() == 2 || !depth.given()) return depth.numberOr(1);
    throw depth.error("is for 2D meshes, and this one is 3D.");
}

/// A channel's drive and sense, from 0.
MatrixSum::Pair electrodesOf(const Channels& channels, Index channel) {
    return {static_cast<int>(channels.labels(channel, 0)) - 1, static_cast<int>(channels.labels(channel, 1)) - 1};
}

/// Farads for a unit of charge over ε₀. An earthed electrode's charge is negative, and its capacitance is positive.
Vector faradsPerCharge(const Channels& channels) {
    const auto own = channels.labels.col(0).array() == channels.labels.col(1).array();
    return vacuumPermittivity * (2 * own.cast<double>() - 1);
}

} // namespace

struct Model::Potentials final : Solution {
    Matrix byConductor;
    Vector capacitances;
};

std::vector<Option> Model::options() {
    return {
        materialsOption(dielectricProperties()),
        option::text("imaged", "The regions whose permittivity is unknown.").oneOrList().byDefault("bore"),
        option::text("earthed", "The boundaries of earthed metal; by default, any called screen or guards.")
            .list(0)
            .optional(),
        pairsOption(),
        option::number("high_permittivity", "",
                       "Of what fills the bore for the high calibration, and whose volume fraction is wanted.")
            .atLeast(1)
            .optional(),
        option::choice("output",
                       "What a channel gives. Normalized by either model, that is 0 for the bore's own material and 1 "
                       "for the high one.",
                       {"capacitance", "parallel", "series"})
            .byDefault("capacitance"),
        mixingOption(),
        option::number("depth", "m", "The length of a 2D sensor's electrodes; by default, 1.").positive().optional(),
        option::integer("order", "Of the finite elements.").between(1, 2).byDefault(2),
        option::component("solver", "For the finite elements' system.", LinearSolver<double>::kind).optional()};
}

Model::Model(const Options& options, const ModelContext& context) : Model(options, context, context.mesh({})) {}

Model::Model(const Options& options, const ModelContext& context, const std::shared_ptr<const Mesh>& mesh)
    : registry_(context.registry), options_(options), sensor_(findSensor(*mesh, options)),
      field_(std::make_shared<const Field>(cellField(mesh, imagedCells(*mesh, options)))),
      channels_(pairChannels(options, context.data, sensor_.electrodes)),
      equation_(*mesh, sensor_, field_->cells, cellPermittivity(options, *mesh), options["order"].integer(),
                electrodeDepth(options["depth"], *mesh)),
      low_(cellPermittivity(options, *mesh)(field_->cells)),
      solver_(registry_.create<LinearSolver<double>>(
          options["solver"],
          {.size = equation_.size(), .dimension = mesh->dimension(), .named = options["solver"].given()})) {
    parameters_.add({.name = "permittivity",
                     .start = cellPermittivity(options, *mesh, context.inclusions())(field_->cells),
                     .lower = Vector::Ones(low_.size()),
                     .parametrization = "log",
                     .field = field_});
    if (!context.inclusions().items().empty() && parameters_.start() == low_)
        logWarning("the inclusions change nothing, since they count only in the imaged regions.");
    const Options high = options["high_permittivity"];
    if (high.given() && (low_.array() == high.number()).any())
        throw high.error("equals that of an imaged region, so the low and the high calibration would be equal.");
    if (options["output"].text() != "capacitance") {
        if (!high.given()) throw high.error("is required to normalize.");
        channels_.quantity = "normalized capacitance";
        channels_.unit = "";
    }
}

Vector Model::highState() const {
    const Options high = options_["high_permittivity"];
    if (!high.given()) throw high.error("is required: it says what filled the bore for the high reference.");
    return Vector::Constant(low_.size(), high.number());
}

Model::Potentials Model::capacitances(const Vector& permittivity) const {
    if ((permittivity.array() <= 0).any()) throw Infeasible("a permittivity is not above 0.");
    Equation::Fields fields = equation_.solve(*solver_, permittivity);
    const Matrix charges = fields.charges * sensor_.drives();
    Potentials result;
    result.byConductor = std::move(fields.potentials);
    result.capacitances = faradsPerCharge(channels_);
    for (Index i = 0; i < channels_.size(); ++i) {
        const auto [drive, sense] = electrodesOf(channels_, i);
        result.capacitances[i] *= charges(sense, drive);
    }
    return result;
}

const Transform* Model::normalization() const {
    if (options_["output"].text() == "capacitance") return nullptr;
    std::call_once(calibrated_, [this] {
        normalization_ = registry_.createNamed<Transform>(
            options_["output"].text(),
            {false, Vector(), capacitances(low_).capacitances, capacitances(highState()).capacitances});
    });
    return normalization_.get();
}

std::shared_ptr<const Solution> Model::solve(ConstVectorView parameters) const {
    auto solution = std::make_shared<Potentials>(capacitances(parameters));
    const Transform* normalize = normalization();
    solution->data = normalize != nullptr ? normalize->apply(solution->capacitances) : solution->capacitances;
    return solution;
}

/// The charge on the sense electrode s changes by ε₀ ∫ δε ∇u_d·∇u_s. The field u_d has the guards driven too, and u_s
/// has not.
std::shared_ptr<const Jacobian> Model::derivative(const std::shared_ptr<const Solution>& solution) const {
    const auto& potentials = dynamic_cast<const Potentials&>(*solution);
    const int count = sensor_.electrodes;
    const int firstDrive = std::ssize(sensor_.driven) > count ? count : 0;
    Matrix fields(equation_.size(), firstDrive + count);
    fields.leftCols(count) = potentials.byConductor.leftCols(count);
    fields.rightCols(count) = potentials.byConductor * sensor_.drives();

    std::vector<MatrixSum::Pair> pairs(channels_.size());
    for (Index i = 0; i < channels_.size(); ++i) {
        pairs[i] = electrodesOf(channels_, i);
        pairs[i].first += firstDrive;
    }
    SparseMatrix scaling = sparseDiagonal(-faradsPerCharge(channels_));
    if (const Transform* normalize = normalization())
        scaling = normalize->derivative(potentials.capacitances) * scaling;
    return product(scaling, equation_.imagedPart().responseDerivative(fields, pairs));
}

Quantities Model::quickFigures(ConstVectorView parameters) const {
    Quantities figures{{"permittivity_mean", mean(*field_, parameters)}};
    if (const Options high = options_["high_permittivity"]; high.given()) {
        figures.push_back(
            {"volume_fraction", volumeFraction(*field_, parameters, low_, high.number(), options_["mixing"].text())});
    }
    return figures;
}

MeshFields Model::fields(const Solution& solution) const {
    const Matrix potentials = dynamic_cast<const Potentials&>(solution).byConductor * sensor_.drives();
    MeshFields result{.mesh = field_->mesh};
    for (Index drive = 0; drive < potentials.cols(); ++drive) {
        result.atNodes.emplace_back(fmt::format("potential_{}", drive + 1),
                                    equation_.atNodes(potentials.col(drive), result.mesh->nodeCount()).transpose());
    }
    return result;
}

double Model::memory() const {
    const auto size = static_cast<double>(equation_.size());
    const double matrix = 48 * static_cast<double>(equation_.entryCount());
    const double factors = factorBytes<double>(equation_.size(), field_->mesh->dimension());
    return solverMemory(*solver_, matrix, factors) + 32 * size * static_cast<double>(sensor_.driven.size());
}

} // namespace lenz::ect
