#include "options.hpp"

#include "instrument.hpp"
#include "protocol.hpp"

#include <lenz/sdk/materials.hpp>

namespace lenz::ert {

std::vector<Option> materialProperties() {
    return {conductivityOption(
        option::complex("conductivity", "S/m",
                        "σ, or σ + iωε. With \"im\": 0, a complex image starts from a real background.")
            .atLeast(0))};
}

std::vector<Option> modelOptions() {
    Option materials = materialsOption(materialProperties()).optional();
    materials.help += " A measured survey needs none, and starts from its median apparent resistivity.";
    return {materials,
            option::complex("contact_impedance", "Ω·m²", "One value, or one for each electrode. Points have none.")
                .positive()
                .oneOrList()
                .byDefault(0.01),
            option::boolean("movable_edges", "Adds electrode_widening and electrode_edges, to estimate. For 2D.")
                .byDefault(false),
            option::boolean("drift", "Adds drift, a factor on all conductances, to estimate.").byDefault(false),
            Instrument::declaration(),
            option::either("depth", "Of a 2D body and its electrodes: by default 1 m, but endless for a survey.",
                           {option::number("depth", "m", "").positive(), option::choice("depth", "", {"endless"})})
                .optional(),
            option::number("electrodes", "m", "Points, for a mesh without electrodes; by default, those of the data.")
                .list(2, 3)
                .list(2)
                .optional(),
            option::number("snap", "m", "How far a point may move onto the mesh; by default, a quarter of its spacing.")
                .atLeast(0)
                .optional(),
            option::choice("image", "The property that is estimated.", {"conductivity", "resistivity"})
                .byDefault("conductivity"),
            option::choice("output", "What a channel gives.", {"resistance", "apparent-resistivity"})
                .byDefault("resistance"),
            option::integer("order", "Of the finite elements.").between(1, 2).byDefault(2),
            protocolOption(),
            option::any("solver", "A type of real-solver or, if the model is complex, of complex-solver.").optional()};
}

} // namespace lenz::ert
