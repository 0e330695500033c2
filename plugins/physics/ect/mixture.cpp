#include "mixture.hpp"

namespace lenz::ect {

Option mixingOption() {
    return option::choice("mixing",
                          "How a permittivity gives a volume fraction: as rods or grains in the bore's material, or as "
                          "layers along or across the field.",
                          {"maxwell-garnett", "parallel", "series"})
        .byDefault("maxwell-garnett");
}

double volumeFraction(const Field& field, ConstVectorView permittivity, const Vector& low, double high,
                      const std::string& mixing) {
    // Under each rule (ε − low) / (low + L (ε − low)) grows in proportion to the fraction. The depolarization factor L
    // is 0 along layers, 1 across them, 1/2 for rods and 1/3 for spheres.
    const double round = 1 / static_cast<double>(field.points.rows());
    const double depolarization = mixing == "parallel" ? 0 : mixing == "series" ? 1 : round;
    const auto polarization = [&](const Eigen::ArrayXd& excess) -> Eigen::ArrayXd {
        return excess / (low.array() + depolarization * excess);
    };
    const Vector fractions = polarization(permittivity - low) / polarization(high - low.array());
    return fractions.dot(field.weights) / field.weights.sum();
}

} // namespace lenz::ect
