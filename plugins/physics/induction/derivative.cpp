#include "derivative.hpp"

#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/parallel.hpp>

namespace lenz::induction {
namespace {

/// A property enters the matrix D of a cell as (1 or iω or (iω)², by `power`) · `factor` · `element`.
struct Dependence {
    NedelecElement::Square element;
    double factor;
    int power;
};

Dependence dependenceOn(Property property, const Discretization& shared, const Materials& materials, int cell) {
    const NedelecElement& element = shared.space.element();
    const Corners corners = shared.space.corners(cell);
    if (property == &Materials::conductivity)
        return {element.mass(corners, shared.medium.anisotropy(cell)), vacuumPermeability, 1};
    if (property == &Materials::permittivity)
        return {element.mass(corners), vacuumPermeability * vacuumPermittivity, 2};
    return {element.stiffness(corners), -std::pow(materials.permeability[cell], -2), 0};
}

} // namespace

std::shared_ptr<const Jacobian> adjointDerivative(const Discretization& discretization, const Protocol& protocol,
                                                  const Materials& materials, const std::vector<Response>& responses) {
    const std::vector<int>& cells = discretization.medium.imagedCells();
    const std::vector<Property>& properties = discretization.medium.imagedProperties();
    const Index channels = protocol.channels.size();
    Matrix matrix(protocol.channels.complex ? 2 * channels : channels, std::ssize(cells) * std::ssize(properties));
    parallelFor(matrix.cols(), [&](Index column) {
        const int cell = cells[column % cells.size()];
        const auto [element, factor, power] =
            dependenceOn(properties[column / cells.size()], discretization, materials, cell);
        const auto freedoms = discretization.space.freedoms().col(cell).head(element.rows());
        std::vector<ComplexMatrix> slopes;
        for (int frequency = 0; frequency < std::ssize(responses); ++frequency) {
            const ComplexMatrix fields =
                responses[frequency].potentials(freedoms, Eigen::all) + discretization.sources(freedoms, Eigen::all);
            const ComplexMatrix loads = element.lazyProduct(fields);
            const Complex slope = factor * std::pow(Complex(0, protocol.angularFrequencies[frequency]), power);
            slopes.emplace_back(-slope / vacuumPermeability * fields.transpose().lazyProduct(loads));
        }
        for (Index row = 0; row < channels; ++row) {
            const Protocol::Reading& reading = protocol.readings[row];
            const Complex value = reading.factor * slopes[reading.frequency](reading.sense, reading.drive);
            matrix(row, column) = value.real();
            if (protocol.channels.complex) matrix(channels + row, column) = value.imag();
        }
    });
    return denseJacobian(std::move(matrix));
}

} // namespace lenz::induction
