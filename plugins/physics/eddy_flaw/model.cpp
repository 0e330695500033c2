#include "model.hpp"

#include "plots.hpp"
#include "sizing.hpp"

#include <lenz/jacobian.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/parallel.hpp>

#include <fmt/core.h>

namespace lenz::eddy_flaw {
namespace {

struct Scan final : Solution {
    std::vector<IntegralEquation::Currents> currents; ///< For each frequency.
};

/// The cost of the Fourier integrals grows with the distance, and a length in the wrong unit would never finish.
void checkDistances(const Options& options, const Inspection& inspection, const Wall& wall) {
    constexpr double mostRadii = 200;
    const auto check = [&](const Options& option, double farthest) {
        if (farthest <= mostRadii * inspection.tube.radii.high) return;
        throw option.error(fmt::format("a coil reaches {:.3g} m from the middle of the mesh, which is more than {} "
                                       "radii of the tube. Lengths are in metres.",
                                       farthest, mostRadii));
    };
    check(options["probe"], (inspection.probe.length + inspection.spacing.value_or(0)) / 2);
    for (const double position : inspection.positions) {
        check(options["positions"], std::abs(position - wall.span.middle()));
    }
    if (inspection.exciter) check(options["exciter"], std::abs(wall.span.middle()) + inspection.exciter->length / 2);
}

Elements elementsAt(double frequency, const Options& options, const Inspection& inspection, const Wall& wall) {
    constexpr double mostElements = 4000;
    const double size = elementSize(inspection, frequency) / options["fineness"].number();
    const double needed = std::ceil(inspection.tube.radii.length() / size) * std::ceil(wall.span.length() / size);
    if (needed > mostElements) {
        throw options.error(fmt::format("at {:g} Hz, where the skin depth is {:.3g} m, the field needs {:.0f} elements "
                                        "of {:.3g} m, and the limit is "
                                        "{}. Use a lower frequency, a shorter mesh or a lower \"refinement\".",
                                        frequency, inspection.tube.skinDepth(frequency), needed, size, mostElements));
    }
    return coverWall(inspection.tube, wall.span, size);
}

} // namespace

std::vector<Option> Model::options() {
    std::vector<Option> all = inspectionOptions();
    all.insert(all.end(),
               {notchesOption(),
                option::choice("scattering", "\"born\" ignores the flaw's effect on the field.", {"nonlinear", "born"})
                    .byDefault("nonlinear"),
                option::number("fineness", "", "Divides the size of the field's elements, about a skin depth.")
                    .between(0.25, 16)
                    .byDefault(1)});
    return all;
}

Model::Model(const Options& options, const ModelContext& context)
    : inspection_(readInspection(options, context.data)), channels_(scanChannels(inspection_)),
      scattering_(options["scattering"].text() == "born" ? Scattering::Born : Scattering::Nonlinear) {
    const Tube& tube = inspection_.tube;
    const std::shared_ptr<const Mesh> mesh = context.mesh({});
    wall_ = readWall(options, *mesh, tube);
    checkDistances(options, inspection_, wall_);
    for (const double frequency : inspection_.frequencies) {
        elements_.push_back(elementsAt(frequency, options, inspection_, wall_));
    }

    Field field = cellField(mesh);
    field.axes = {"r", "z"};
    parameters_.add({.name = "conductivity",
                     .unit = "S/m",
                     .start = cellConductivity(*mesh, tube, context.inclusions()),
                     .lower = Vector::Zero(mesh->cellCount()),
                     .upper = Vector::Constant(mesh->cellCount(), tube.conductivity),
                     .scale = tube.conductivity,
                     .field = std::make_shared<const Field>(std::move(field))});
}

const std::vector<std::unique_ptr<const IntegralEquation>>& Model::equations() const {
    std::call_once(built_, [this] {
        equations_.resize(elements_.size());
        parallelFor(std::ssize(elements_), [this](Index i) {
            equations_[i] = std::make_unique<IntegralEquation>(inspection_, inspection_.frequencies[i], wall_,
                                                               elements_[i], scattering_);
        });
    });
    return equations_;
}

std::shared_ptr<const Solution> Model::solve(ConstVectorView parameters) const {
    const Vector contrast = parameters.array() / inspection_.tube.conductivity - 1;
    const Index positions = std::ssize(inspection_.positions);
    auto scan = std::make_shared<Scan>();
    scan->data.resize(channels_.size());
    for (Index i = 0; i < std::ssize(elements_); ++i) {
        scan->currents.push_back(equations()[i]->solve(contrast));
        scan->data.segment(i * positions, positions) = equations()[i]->emf(scan->currents[i]);
    }
    return scan;
}

std::shared_ptr<const Jacobian> Model::derivative(const std::shared_ptr<const Solution>& solution) const {
    const auto& scan = dynamic_cast<const Scan&>(*solution);
    const Index positions = std::ssize(inspection_.positions);
    ComplexMatrix byContrast(channels_.size(), parameters_.size());
    for (Index i = 0; i < std::ssize(elements_); ++i) {
        byContrast.middleRows(i * positions, positions) = equations()[i]->derivative(scan.currents[i]);
    }
    return stackedJacobian(byContrast / inspection_.tube.conductivity);
}

Quantities Model::derived(const Estimate& estimate) const { return sizeFlaw(wall_, inspection_.tube, estimate); }

std::vector<Plot> Model::plots(const Estimate& estimate, const Vector* /*truth*/) const {
    return {sectionPlot(wall_, inspection_.tube, estimate.parameters), scanPlot(inspection_, estimate.solution.data),
            impedancePlot(inspection_, estimate.solution.data)};
}

double Model::memory() const {
    // Every frequency keeps its fields and a column of G. One dense system exists at a time, at worst over all
    // elements.
    double kept = 0;
    double largest = 0;
    for (const Elements& elements : elements_) {
        const auto size = static_cast<double>(elements.size());
        kept +=
            size * static_cast<double>(Elements::functions * elements.radial.count + 6 * inspection_.positions.size());
        largest = std::max(largest, size * size);
    }
    return sizeof(Complex) * (kept + largest);
}

} // namespace lenz::eddy_flaw
