#include "setup.hpp"

#include "options.hpp"
#include "survey.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/labels.hpp>
#include <lenz/sdk/materials.hpp>
#include <lenz/sdk/statistics.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/format.h>

namespace lenz::ert {
namespace {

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
    setup.factors = valueFactors(options["output"], setup.protocol, electrodes);
    if (!electrodes.sites.empty() && setup.protocol.hasQuadrupoles())
        setup.measured = valuesByChannel(setup.protocol.channels, context.data).real();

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
