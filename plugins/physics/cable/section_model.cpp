#include "section_model.hpp"

#include "equivalent_rings.hpp"

#include <lenz/registry.hpp>
#include <lenz/sdk/materials.hpp>

#include <fmt/core.h>

namespace lenz::cable {
namespace {

MatrixSum assembleSection(const Section& section) {
    MatrixSum system(section.unknownCount);
    system.addTerms(section.mesh->cellCount(), [&](Index cell, MatrixSum& term) {
        term.add(section.unknowns.col(cell), section.space.mass(cellCorners(*section.mesh, cell)));
    });
    system.addTerms(std::ssize(section.metal), [&](Index i, MatrixSum& term) {
        const int cell = section.metal[i];
        term.add(section.unknowns.col(cell), section.space.stiffness(cellCorners(*section.mesh, cell)));
    });
    system.finish();
    return system;
}

/// The values of a cell's degrees of freedom.
ComplexVector onCell(const Section& section, const ComplexVector& unknowns, Index cell) {
    return section.unknowns.col(cell).unaryExpr([&](int i) { return i < 0 ? Complex() : unknowns[i]; });
}

Complex quadraticForm(const ElementMatrix& matrix, const ComplexVector& values) {
    return values.cwiseProduct(matrix.lazyProduct(values)).sum();
}

} // namespace

struct SectionModel::Eddies final : Solution {
    std::vector<Material> materials; ///< In each cell.
    std::vector<ComplexVector> lags; ///< v at each frequency; s.
};

std::vector<Option> SectionModel::options() {
    std::vector<Option> all = Excitation::options();
    all.insert(all.end(), {materialsOption(Material::properties()),
                           option::integer("order", "Of the finite elements.").between(1, 2).byDefault(2),
                           option::component("solver", "For the systems.", LinearSolver<Complex>::kind).optional()});
    return all;
}

SectionModel::SectionModel(const Options& options, const ModelContext& context)
    : excitation_(options, context.data), channels_(excitation_.channels()),
      filling_(options["materials"], context, excitation_.frequencies),
      section_(filling_.mesh, options["order"].integer(), filling_.conducts), system_(assembleSection(section_)),
      solver_(context.registry.create<LinearSolver<Complex>>(options["solver"])) {
    const auto field = std::make_shared<const Field>(cellField(section_.mesh, section_.metal));
    const auto add = [&](const std::string& name, const char* unit, Complex Material::* property, Role role) {
        ComplexVector start(std::ssize(section_.metal));
        for (Index i = 0; i < start.size(); ++i) start[i] = filling_.cells[section_.metal[i]].*property;
        const double scale = std::max(1.0, start.cwiseAbs().maxCoeff());
        // Nothing falls below 0, but a conductivity at zero frequency that is given so, beside a slope.
        parameters_.add({.name = name,
                         .unit = unit,
                         .role = role,
                         .start = start.real(),
                         .lower = start.real().cwiseMin(0),
                         .scale = scale,
                         .field = field});
        parameters_.add({.name = name + "_im",
                         .unit = unit,
                         .role = Role::Fixed,
                         .start = start.imag(),
                         .scale = scale,
                         .field = field});
    };
    add("permeability", "", &Material::permeability, Role::Image);
    add("conductivity", "S/m", &Material::conductivity, Role::Image);
}

std::shared_ptr<const Solution> SectionModel::solve(ConstVectorView parameters) const {
    const Index cells = section_.mesh->cellCount();
    const Index metal = std::ssize(section_.metal);
    auto eddies = std::make_shared<Eddies>();
    eddies->materials = filling_.cells;
    for (Index i = 0; i < metal; ++i) {
        eddies->materials[section_.metal[i]].permeability = {parameters[i], parameters[metal + i]};
        eddies->materials[section_.metal[i]].conductivity = {parameters[2 * metal + i], parameters[3 * metal + i]};
    }
    ComplexVector permeability(cells);
    ComplexVector load = ComplexVector::Zero(system_.size());
    Complex staticFlux = 0;
    for (Index cell = 0; cell < cells; ++cell) {
        permeability[cell] = vacuumPermeability * eddies->materials[cell].permeability;
        const ElementMatrix mass = section_.space.mass(cellCorners(*section_.mesh, cell));
        staticFlux += permeability[cell] * mass.sum();
        for (Index i = 0; i < mass.rows(); ++i) {
            const int unknown = section_.unknowns(i, cell);
            if (unknown >= 0) load[unknown] += permeability[cell] * mass.row(i).sum();
        }
    }
    eddies->data.resize(channels_.size());
    for (Index channel = 0; channel < channels_.size(); ++channel) {
        const double frequency = excitation_.frequencies[channel];
        const Complex rate(0, 2 * pi * frequency);
        ComplexVector coefficients(cells + metal);
        coefficients.head(cells) = rate * permeability;
        for (Index i = 0; i < metal; ++i) {
            coefficients[cells + i] = 1.0 / eddies->materials[section_.metal[i]].at(frequency).conductivity;
        }
        if (!coefficients.allFinite())
            throw Infeasible(fmt::format("the metal does not conduct at {:g} Hz.", frequency));
        const ComplexVector lag = solver_->factorize(system_.assemble(coefficients))->solve(load);
        eddies->data[channel] = excitation_.field * (staticFlux - rate * load.cwiseProduct(lag).sum());
        eddies->lags.push_back(lag);
    }
    return eddies;
}

/// The flux is stationary in H, so no adjoint solve is needed: ∂F/∂μ = ∫H² and ∂F/∂σ = −iω ∫(∇v/σ)², for a unit field.
std::shared_ptr<const Jacobian> SectionModel::derivative(const std::shared_ptr<const Solution>& solution) const {
    const auto& eddies = dynamic_cast<const Eddies&>(*solution);
    const Index metal = std::ssize(section_.metal);
    ComplexMatrix matrix(channels_.size(), 4 * metal);
    for (Index i = 0; i < metal; ++i) {
        const int cell = section_.metal[i];
        const ElementMatrix mass = section_.space.mass(cellCorners(*section_.mesh, cell));
        const ElementMatrix stiffness = section_.space.stiffness(cellCorners(*section_.mesh, cell));
        for (Index channel = 0; channel < channels_.size(); ++channel) {
            const Medium medium = eddies.materials[cell].at(excitation_.frequencies[channel]);
            const Complex rate(0, medium.omega);
            const ComplexVector lag = onCell(section_, eddies.lags[channel], cell);
            matrix(channel, i) = vacuumPermeability * quadraticForm(mass, 1 - rate * lag.array());
            matrix(channel, 2 * metal + i) = -rate * quadraticForm(stiffness, lag / medium.conductivity);
        }
    }
    for (const Index real : {Index{0}, 2 * metal}) {
        matrix.middleCols(real + metal, metal) = Complex(0, 1) * matrix.middleCols(real, metal);
    }
    return stackedJacobian(excitation_.field * matrix);
}

/// The rings stand for the section as it was given, and so say nothing of an image.
Quantities SectionModel::derived(const Estimate& estimate) const {
    return estimate.parameters == parameters_.start() ? equivalentRings(section_) : Quantities();
}

std::vector<Plot> SectionModel::plots(const Estimate& estimate, const Vector* /*truth*/) const {
    if (estimate.parameters != parameters_.start()) return {};
    return {equivalentRingsPlot(section_)};
}

MeshFields SectionModel::fields(const Solution& solution) const {
    const Mesh& mesh = *section_.mesh;
    MeshFields result{.mesh = section_.mesh};
    for (Index channel = 0; channel < channels_.size(); ++channel) {
        const double frequency = excitation_.frequencies[channel];
        ComplexVector lag = ComplexVector::Zero(mesh.nodeCount());
        for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
            lag(mesh.cells.col(cell)) =
                onCell(section_, dynamic_cast<const Eddies&>(solution).lags[channel], cell).head(3);
        }
        const ComplexVector field = excitation_.field * (1 - Complex(0, 2 * pi * frequency) * lag.array());
        result.atNodes.emplace_back(fmt::format("H_{}Hz_re", frequency), field.real().transpose());
        result.atNodes.emplace_back(fmt::format("H_{}Hz_im", frequency), field.imag().transpose());
    }
    return result;
}

} // namespace lenz::cable
