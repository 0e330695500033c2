#pragma once

#include "material.hpp"

#include <lenz/dataset.hpp>
#include <lenz/parameters.hpp>

#include <array>

namespace lenz::cable {

/// The cable's material at each level of induction, as parameters: a block for the real and one for the imaginary part
/// of each property, with a value for each level.
class Levels {
public:
    /// In the order of the blocks.
    static constexpr std::array properties{&Material::permeability, &Material::conductivity, &Material::slope};

    [[nodiscard]] static std::vector<Option> options();
    /// `data`, which may be null, can divide a single material into levels.
    Levels(const Options& model, const Dataset* data);

    [[nodiscard]] Index size() const { return std::ssize(starts_); }
    /// T. Empty if the one level has no name.
    [[nodiscard]] const std::vector<double>& inductions() const { return inductions_; }

    /// `radius` and `highestFrequency` give a typical size to a conductivity that starts at zero.
    [[nodiscard]] std::vector<Block> blocks(double radius, double highestFrequency) const;

    /// Where a property's real part lies among the values of those blocks. Its imaginary part lies `size()` further.
    [[nodiscard]] Index place(std::size_t property, Index level) const {
        return 2 * static_cast<Index>(property) * size() + level;
    }
    [[nodiscard]] Material material(ConstVectorView values, Index level) const;

    void warnIfActive(ConstVectorView values, const std::vector<double>& frequencies) const;

private:
    std::vector<double> inductions_;
    std::vector<Material> starts_;
};

} // namespace lenz::cable
