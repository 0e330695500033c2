#include "ring_model.hpp"

#include "drawings.hpp"
#include "radial_field.hpp"

#include <lenz/jacobian.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::cable {

struct RingModel::Cable final : Solution {
    Rings rings;
    std::vector<Material> materials; ///< For each level.
};

std::vector<Option> RingModel::options() {
    std::vector<Option> all{option::number("radius", "m", "Of the cable.").positive(),
                            option::integer("rings", "How many rings of air.").between(0, 1000).byDefault(1),
                            coordinatesOption()};
    for (const auto& more : {Levels::options(), Excitation::options(), Inspection::options()}) {
        all.insert(all.end(), more.begin(), more.end());
    }
    return all;
}

RingModel::RingModel(const Options& options, const ModelContext& context)
    : radius_(options["radius"].number()), edgeCount_(2 * options["rings"].integer()),
      coordinates_(makeCoordinates(options["coordinates"], radius_, edgeCount_ / 2)),
      excitation_(options, context.data), levels_(options, context.data), inspection_(options),
      channels_(excitation_.channels(levels_.inductions())) {
    for (const Block& block : coordinates_->blocks()) parameters_.add(block);
    for (const Block& block : levels_.blocks(radius_, std::ranges::max(excitation_.frequencies)))
        parameters_.add(block);
    levels_.warnIfActive(parameters_.start().tail(parameters_.size() - edgeCount_), excitation_.frequencies);
}

std::shared_ptr<const Solution> RingModel::solve(ConstVectorView parameters) const {
    auto cable = std::make_shared<Cable>();
    cable->rings = coordinates_->rings(parameters.head(edgeCount_));
    cable->data.resize(channels_.size());
    Index channel = 0;
    for (Index level = 0; level < levels_.size(); ++level) {
        const Material material = levels_.material(parameters.tail(parameters.size() - edgeCount_), level);
        if (material.permeability.real() <= 0) throw Infeasible("a permeability is not above 0.");
        for (const double frequency : excitation_.frequencies) {
            const RadialField field(radius_, cable->rings.edges, material.at(frequency));
            cable->data[channel++] = excitation_.field * field.flux();
        }
        cable->materials.push_back(material);
    }
    return cable;
}

std::shared_ptr<const Jacobian> RingModel::derivative(const std::shared_ptr<const Solution>& solution) const {
    const auto& cable = dynamic_cast<const Cable&>(*solution);
    ComplexMatrix matrix = ComplexMatrix::Zero(channels_.size(), parameters_.size());
    Index channel = 0;
    for (Index level = 0; level < levels_.size(); ++level) {
        for (const double frequency : excitation_.frequencies) {
            const Medium metal = cable.materials[level].at(frequency);
            const RadialField::Slopes slopes = RadialField(radius_, cable.rings.edges, metal).slopes();
            auto row = matrix.row(channel++);
            row.head(edgeCount_) = slopes.bySquaredEdge.transpose().lazyProduct(cable.rings.slopes);
            // The flux is analytic in each property, so the slope by an imaginary part is i times that by the real one.
            const std::array byProperty{vacuumPermeability * slopes.byPermeability, slopes.byConductivity,
                                        metal.omega * slopes.byConductivity};
            for (std::size_t p = 0; p < byProperty.size(); ++p) {
                const Index column = edgeCount_ + levels_.place(p, level);
                row[column] = byProperty[p];
                row[column + levels_.size()] = Complex(0, 1) * byProperty[p];
            }
        }
    }
    return stackedJacobian(excitation_.field * matrix);
}

Quantities RingModel::derived(const Estimate& estimate) const {
    levels_.warnIfActive(estimate.parameters.tail(parameters_.size() - edgeCount_), excitation_.frequencies);
    const Rings& rings = dynamic_cast<const Cable&>(estimate.solution).rings;
    const Matrix& factor = estimate.covarianceFactor;
    if (edgeCount_ == 0) return {};
    if (factor.size() == 0) return inspection_.report(rings, std::nullopt);
    // A fit of the material alone has learnt nothing about the rings.
    if (factor.topRows(edgeCount_).isZero(0) && !factor.isZero(0)) return {};
    return inspection_.report(rings, factor.topRows(edgeCount_));
}

std::vector<Plot> RingModel::plots(const Estimate& estimate, const Vector* truth) const {
    const auto& cable = dynamic_cast<const Cable&>(estimate.solution);
    const Vector& edges = cable.rings.edges;
    Plot section = sectionPlot(radius_, edges);
    if (truth != nullptr && edgeCount_ > 0) {
        section.series.push_back(outlineSeries("truth", coordinates_->rings(truth->head(edgeCount_)).edges));
    }
    Plot profile = profilePlot(radius_, edges, cable.materials.back(), excitation_.frequencies);
    if (levels_.size() > 1) profile.title += fmt::format(" at {:g} T", levels_.inductions().back());
    return {section, locusPlot(radius_, edges, cable.materials, levels_.inductions(), excitation_.frequencies),
            profile};
}

} // namespace lenz::cable
