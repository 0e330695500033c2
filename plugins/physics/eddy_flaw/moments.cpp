#include "moments.hpp"

#include "fourier.hpp"
#include "green.hpp"

namespace lenz::eddy_flaw {
namespace {

/// The integral against the elements' axial polynomials. Its tail falls as α⁻³, and is about 1e-5 of it.
FourierIntegral overElements(const Tube& tube, const Partition& axial, Spectra smooth, Spectra source, double reach) {
    return {.smooth = std::move(smooth),
            .first = [axial](double alpha) { return axial.spectrum(alpha); },
            .second = std::move(source),
            .lowest = 1 / (32 * tube.radii.high),
            .highest = 40 / axial.step,
            .reach = reach};
}

/// E₀ = −iωμ₀ n ∫ G r' dr' dz' over a winding of n turns per unit area, with its centre at each of `centres`.
ComplexMatrix coilFields(const Tube& tube, double frequency, const Elements& elements, const Coil& coil,
                         const std::vector<double>& centres) {
    const auto radialPart = [&](double alpha) {
        return SpectralGreen(tube, frequency, alpha).fromBore(elements.radial, coil.radii);
    };
    const auto axialPart = [&](double alpha) {
        ComplexVector spectra(std::ssize(centres));
        for (Index i = 0; i < spectra.size(); ++i) spectra[i] = std::polar(1.0, alpha * centres[i]);
        return ComplexVector(2 * std::sin(alpha * coil.length / 2) / alpha * spectra);
    };
    const Partition& axial = elements.axial;
    const auto [first, last] = std::ranges::minmax(centres);
    const double reach = std::max(last - axial.start, axial.interval(axial.count - 1).high - first) + coil.length / 2;
    FourierIntegral integral = overElements(tube, axial, radialPart, axialPart, reach);
    // Shorter waves lose a factor of exp(−12) or more in the gap between coil and wall.
    integral.highest = std::min(integral.highest, 12 / (tube.radii.low - coil.radii.high));

    const double density = coil.turns / (coil.radii.length() * coil.length);
    const ComplexMatrix moments =
        -tube.squaredWavenumber(frequency) / tube.conductivity * density * integral.evaluate();
    ComplexMatrix fields(elements.size(), std::ssize(centres));
    for (Index pair = 0; pair < moments.cols(); ++pair) {
        for (Index i = 0; i < moments.rows(); ++i) {
            fields(elements.functionOf(i, pair % axial.size()), pair / axial.size()) = moments(i, pair);
        }
    }
    return fields;
}

} // namespace

GreenMatrix::GreenMatrix(const Tube& tube, double frequency, const Elements& elements)
    : layers_(elements.radial.count), firstColumn_(elements.size(), Elements::functions * layers_) {
    const Partition& radial = elements.radial;
    const Partition& axial = elements.axial;
    const auto radialPart = [&](double alpha) -> ComplexVector {
        return SpectralGreen(tube, frequency, alpha).withinWall(radial).reshaped();
    };
    const auto firstInterval = [&](double alpha) { return Partition{axial.start, axial.step, 1}.spectrum(alpha); };
    const ComplexMatrix moments =
        tube.squaredWavenumber(frequency) *
        overElements(tube, axial, radialPart, firstInterval, axial.count * axial.step).evaluate();
    for (Index inZ = 0; inZ < moments.cols(); ++inZ) {
        for (Index inR = 0; inR < moments.rows(); ++inR) {
            firstColumn_(elements.functionOf(inR % radial.size(), inZ % axial.size()),
                         elements.functionOf(inR / radial.size(), inZ / axial.size())) = moments(inR, inZ);
        }
    }
}

ComplexMatrix GreenMatrix::rows(Index target, const std::vector<Index>& sources) const {
    constexpr Index size = Elements::functions;
    // Shifts two elements along z until the earlier is at the lowest z.
    const auto between = [&](Index later, Index earlier) {
        const Index layer = earlier % layers_;
        return firstColumn_.block(size * (later - earlier + layer), size * layer, size, size);
    };
    ComplexMatrix result(size, size * std::ssize(sources));
    for (Index i = 0; i < std::ssize(sources); ++i) {
        if (target >= sources[i]) {
            result.middleCols(size * i, size) = between(target, sources[i]);
        } else {
            result.middleCols(size * i, size) = between(sources[i], target).transpose();
        }
    }
    return result;
}

IncidentFields incidentFields(const Inspection& inspection, double frequency, const Elements& elements) {
    const auto probeFields = [&](double offset) {
        std::vector<double> centres = inspection.positions;
        for (double& centre : centres) centre += offset;
        return coilFields(inspection.tube, frequency, elements, inspection.probe, centres);
    };
    const ComplexMatrix leading = probeFields(inspection.spacing.value_or(0) / 2);
    IncidentFields fields{leading, leading};
    if (inspection.spacing) {
        // In a bridge, both coils carry the same current, and the difference of their voltages is measured.
        const ComplexMatrix trailing = probeFields(-*inspection.spacing / 2);
        fields.drive += trailing;
        fields.sense -= trailing;
    }
    if (inspection.exciter) fields.drive = coilFields(inspection.tube, frequency, elements, *inspection.exciter, {0});
    return fields;
}

} // namespace lenz::eddy_flaw
