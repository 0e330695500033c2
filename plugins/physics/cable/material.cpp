#include "material.hpp"

#include <lenz/log.hpp>

#include <fmt/core.h>

namespace lenz::cable {

std::vector<Option> Material::properties() {
    return {option::complex("permeability", "", "Relative. Hysteresis gives it a negative imaginary part.")
                .positive()
                .byDefault(1),
            option::complex("conductivity", "S/m", "Across the strands, at zero frequency.").byDefault(0),
            option::complex("conductivity_slope", "S·s/m", "Adds ω times this, with ω in rad/s.").byDefault(0)};
}

Material Material::read(const Options& options) {
    if (!options.isObject()) return {};
    return {options["permeability"].complex(), options["conductivity"].complex(),
            options["conductivity_slope"].complex()};
}

Medium Material::at(double frequency) const {
    const double omega = 2 * pi * frequency;
    return {vacuumPermeability * permeability, conductivity + omega * slope, omega};
}

void Material::warnIfActive(const std::string& name, const std::vector<double>& frequencies) const {
    constexpr double scatter = 0.01; // Noise gives a fit of a lossless material either sign.
    if (permeability.imag() > scatter * permeability.real()) {
        logWarning(fmt::format("{} is active: its permeability has the imaginary part {:.4g}, but loss is negative "
                               "under the time factor exp(+iωt).",
                               name, permeability.imag()));
    }
    for (const double frequency : frequencies) {
        const double real = at(frequency).conductivity.real();
        if (real >= 0) continue;
        logWarning(fmt::format("{} is active: at {:g} Hz its conductivity has the real part {:.4g} S/m, below 0.", name,
                               frequency, real));
        return;
    }
}

} // namespace lenz::cable
