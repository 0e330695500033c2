#include "setup.hpp"

#include "instrument.hpp"
#include "survey.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/materials.hpp>
#include <lenz/sdk/survey.hpp>
#include <lenz/solver.hpp>

#include <fmt/format.h>

namespace lenz::ert {
namespace {

std::vector<Option> materialProperties() {
    return {conductivityOption(
        option::complex("conductivity", "S/m",
                        "σ, or σ + iωε. With \"im\": 0, a complex image starts from a real background.")
            .atLeast(0))};
}

Body bodyOfMaterials(const std::shared_ptr<const Mesh>& mesh, const Electrodes& electrodes, const Options& materials,
                     const Options& inclusions) {
    // Air conducts a trace, which keeps its potential defined and changes the data by about as little.
    constexpr double trace = 1e-9;
    const double background =
        CellMaterials(*mesh, materials, {}, materialProperties()).property("conductivity", 0).cwiseAbs().maxCoeff();
    if (background == 0) throw materials.error("no region conducts.");
    const CellMaterials cells(*mesh, materials, inclusions, materialProperties());
    ComplexVector conductivity = cells.property("conductivity", 0);
    conductivity.real() = conductivity.real().cwiseMax(trace * background);
    return makeBody(mesh, electrodes, conductivity, cells.tensors("conductivity"));
}

double medianApparentResistivity(const Setup& setup, const Options& materials) {
    std::vector<double> apparent;
    if (setup.measured.size() > 0) {
        const Vector factors = flatFactors(setup.protocol.channels, setup.electrodes.points);
        for (const double value : Vector(setup.measured.cwiseQuotient(setup.factors).cwiseProduct(factors))) {
            if (std::isfinite(value) && value != 0) apparent.push_back(value);
        }
    }
    if (apparent.empty()) throw materials.error("is required, unless a survey was measured with point electrodes.");
    const double level = median(Vector::Map(apparent.data(), std::ssize(apparent)));
    if (level < 0) {
        logWarning(
            "most apparent resistivities are negative. Resistances are (U_m − U_n) / I, with the current into a: "
            "check their signs, and the order of the electrodes.");
    }
    return std::abs(level);
}

Vector valueFactors(const Options& value, Protocol& protocol, const Electrodes& electrodes) {
    Channels& channels = protocol.channels;
    if (value.text() == "resistance") return Vector::Ones(channels.size());
    if (electrodes.sites.empty() || !protocol.hasQuadrupoles()) throw value.error("needs quadrupoles of points.");
    channels.quantity = "apparent resistivity";
    channels.unit = "Ω·m";
    Vector factors = flatFactors(channels, electrodes.points);
    for (Index i = 0; i < factors.size(); ++i) {
        if (std::isfinite(factors[i])) continue;
        const Vector labels = channels.labels.row(i);
        throw value.error(fmt::format("the quadrupole {} has none: on uniform ground it measures no voltage.",
                                      fmt::join(labels.begin(), labels.end(), ",")));
    }
    return factors;
}

} // namespace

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
            option::choice("value", "What a channel gives.", {"resistance", "apparent-resistivity"})
                .byDefault("resistance"),
            option::integer("order", "Of the finite elements.").between(1, 2).byDefault(2),
            protocolOption(),
            option::component("real_solver", "For real systems.", LinearSolver<double>::kind).optional(),
            option::component("complex_solver", "For complex systems.", LinearSolver<Complex>::kind).optional()};
}

Setup readSetup(const Options& options, const ModelContext& context) {
    const std::optional<Dataset> listed = listedChannels(options["protocol"], context);
    const Matrix positions = givenPositions(options, listed, context.data);
    const std::shared_ptr<const Mesh> mesh = context.mesh({.sensors = positions});
    Setup setup{.electrodes = findElectrodes(*mesh, positions, options)};
    const Electrodes& electrodes = setup.electrodes;
    setup.protocol = makeProtocol(options["protocol"], listed,
                                  {electrodes.count(), mesh->boundaries.contains("far"), electrodes.points});
    const bool surveyed = tabledPositions(listed ? &*listed : context.data).size() > 0;
    // Positions travel with the data, unless they correct those that the data came with.
    if (positions.size() > 0 && !(surveyed && options["electrodes"].given()))
        setup.protocol.channels.tables["positions"] = positions.transpose();
    setup.factors = valueFactors(options["value"], setup.protocol, electrodes);
    if (!electrodes.sites.empty() && setup.protocol.hasQuadrupoles())
        setup.measured = measuredValues(setup.protocol.channels, context.data);

    const Options inclusions = context.inclusions();
    if (options["materials"].given()) {
        setup.body = bodyOfMaterials(mesh, electrodes, options["materials"], inclusions);
    } else {
        if (inclusions.given()) throw options["materials"].error("is required, to simulate inclusions in.");
        const double level = medianApparentResistivity(setup, options["materials"]);
        setup.body = makeBody(mesh, electrodes, ComplexVector::Constant(mesh->cellCount(), 1 / level), {});
    }
    if (gradeTowards(setup.body, electrodes))
        setup.electrodes = placeElectrodes(*setup.body.mesh, electrodes.points, options);
    setup.electrodes.tracks = tracksOf(*mesh, electrodes.plates, options["movable_edges"]);
    setup.modes = modesOf(setup.body, electrodes, options, positions.size() > 0);
    return setup;
}

} // namespace lenz::ert
