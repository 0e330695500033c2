#pragma once

#include "protocol.hpp"

#include <cstdint>

namespace lenz::induction {

/// What the cells of the mesh are made of.
struct Materials {
    Vector conductivity;
    /// Relative, less 1 in cells that began as air: the model leaves out the displacement current of empty space.
    Vector permittivity;
    Vector permeability;

    /// √(2 / ωμσ)
    [[nodiscard]] double skinDepth(Index cell, double angularFrequency) const;
};

using Property = Vector Materials::*;

/// The mesh, what fills it, and which of that are the model's parameters.
class Medium {
public:
    static std::vector<Option> options(bool eddyCurrents);

    Medium(const Options& options, const ModelContext& context, const std::vector<Coil>& coils,
           const Protocol& protocol);

    [[nodiscard]] const std::shared_ptr<const Mesh>& mesh() const { return mesh_; }
    [[nodiscard]] const Layout& parameters() const { return parameters_; }
    /// Which one each block of the parameters is.
    [[nodiscard]] const std::vector<Property>& imagedProperties() const { return properties_; }
    [[nodiscard]] bool images(Property property) const;

    /// The cells of the parameters: those of the imaged regions, and any that inclusions fill.
    [[nodiscard]] const std::vector<int>& imagedCells() const { return parameters_.blocks().front().field->cells; }
    /// Those, and all others that are not air.
    [[nodiscard]] const std::vector<int>& activeCells() const { return active_; }
    /// Those that conduct at the start and, with `andEmpty`, those that the parameters can make conduct.
    [[nodiscard]] std::vector<int> conductingCells(bool andEmpty) const;
    /// Whether any cell of the second sort conducts.
    [[nodiscard]] bool fillsEmptyCells(const Materials& materials) const;
    /// Those whose permeability is not 1, or is a parameter.
    [[nodiscard]] std::vector<int> permeableCells() const;

    /// Throws Infeasible for values that no material has.
    [[nodiscard]] Materials materials(ConstVectorView parameters) const;
    /// A cell's conductivity tensor, over the mean of its diagonal.
    [[nodiscard]] Eigen::Matrix3d anisotropy(Index cell) const;
    [[nodiscard]] bool isotropic() const { return anisotropy_.empty(); }

private:
    void declareParameters(const Options& options, std::vector<int> cells, double angularFrequency);

    std::shared_ptr<const Mesh> mesh_;
    Materials start_;
    std::vector<bool> conducts_;
    std::vector<Eigen::Matrix3d> anisotropy_;
    std::vector<int> active_;
    Layout parameters_;
    std::vector<Property> properties_;
};

} // namespace lenz::induction
