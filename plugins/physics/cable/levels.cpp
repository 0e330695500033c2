#include "levels.hpp"

#include "excitation.hpp"

#include <lenz/sdk/labels.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::cable {

std::vector<Option> Levels::options() {
    std::vector<Option> level = Material::properties();
    level.insert(level.begin(), option::number("induction", "T", "The amplitude that names the level.").positive());
    return {option::object("material", "The homogenized cable, at every level of induction that the data have.",
                           Material::properties())
                .optional(),
            option::object("levels", "In place of \"material\": one for each level of induction.", std::move(level))
                .list()
                .optional()};
}

Levels::Levels(const Options& model, const Dataset* data) {
    if (model["material"].given() == model["levels"].given()) {
        throw model.error("needs either a \"material\" or \"levels\", and not both.");
    }
    if (model["material"].given()) {
        inductions_ = labelsIn(data, "induction", option::number("induction", "T", "").atLeast(0));
        starts_.assign(std::max<std::size_t>(1, inductions_.size()), Material::read(model["material"]));
    }
    for (const Options& level : model["levels"].items()) {
        const Options induction = level["induction"];
        if (std::ranges::count(inductions_, induction.number()) > 0) throw induction.error("repeats an earlier level.");
        inductions_.push_back(induction.number());
        starts_.push_back(Material::read(level));
    }
}

std::vector<Block> Levels::blocks(double radius, double highestFrequency) const {
    constexpr double noPrior = 1e6; // A spread so wide that the data alone decide.
    const auto startOf = [&](Complex Material::* property) {
        ComplexVector values(size());
        std::ranges::transform(starts_, values.begin(), property);
        return values;
    };
    const double omega = 2 * pi * std::max(highestFrequency, 1.0);
    const double permeability = startOf(&Material::permeability).cwiseAbs().maxCoeff();
    const double given = startOf(&Material::conductivity).cwiseAbs().maxCoeff();
    // Failing that, the conductivity at which the skin is about as deep as the cable.
    const double conductivity = given > 0 ? given : 1 / (omega * vacuumPermeability * permeability * radius * radius);

    const std::array<Block, 3> kinds{{{.name = "permeability", .scale = permeability},
                                      {.name = "conductivity", .unit = "S/m", .scale = conductivity},
                                      {.name = "conductivity_slope", .unit = "S·s/m", .scale = conductivity / omega}}};
    std::vector<Block> result;
    for (std::size_t p = 0; p < properties.size(); ++p) {
        Block block = kinds[p];
        block.role = Role::Fixed;
        block.spread = noPrior;
        block.start = startOf(properties[p]).real();
        result.push_back(block);
        block.name += "_im";
        block.start = startOf(properties[p]).imag();
        result.push_back(block);
    }
    result.front().lower = Vector::Zero(size());
    return result;
}

Material Levels::material(ConstVectorView values, Index level) const {
    Material result;
    for (std::size_t p = 0; p < properties.size(); ++p) {
        result.*properties[p] = {values[place(p, level)], values[place(p, level) + size()]};
    }
    return result;
}

void Levels::warnIfActive(ConstVectorView values, const std::vector<double>& frequencies) const {
    for (Index level = 0; level < size(); ++level) {
        const std::string where = inductions_.empty() ? "" : fmt::format(" at {:g} T", inductions_[level]);
        material(values, level).warnIfActive("the material" + where, frequencies);
    }
}

} // namespace lenz::cable
