#include "equation.hpp"

#include <Eigen/LU>

#include <map>

namespace lenz::eddy_flaw {
namespace {

constexpr Index blockSize = Elements::functions;

/// The rows that belong to the element with this index.
template <class Values> auto rowsOf(Values& matrix, Index element) {
    return matrix.middleRows(blockSize * element, blockSize);
}

/// The blocks of C that are not zero, by element.
std::map<Index, ComplexMatrix> contrastBlocks(const std::vector<Patch>& patches, const Vector& contrast) {
    std::map<Index, ComplexMatrix> blocks;
    for (const Patch& patch : patches) {
        const double factor = patch.cell ? contrast[*patch.cell] : 1;
        if (factor == 0) continue;
        blocks.try_emplace(patch.element, ComplexMatrix::Zero(blockSize, blockSize)).first->second +=
            factor * patch.mass();
    }
    return blocks;
}

} // namespace

IntegralEquation::IntegralEquation(const Inspection& inspection, double frequency, const Wall& wall,
                                   const Elements& elements, Scattering scattering)
    : cellCount_(std::ssize(wall.cells)), positions_(std::ssize(inspection.positions)),
      voltageScale_(2 * std::numbers::pi * inspection.tube.conductivity * inspection.current),
      patches_(cutIntoPatches(wall, elements)) {
    const auto [drive, sense] = incidentFields(inspection, frequency, elements);
    incident_.resize(elements.size(), drive.cols() + sense.cols());
    incident_ << drive, sense;
    if (scattering == Scattering::Nonlinear) green_.emplace(inspection.tube, frequency, elements);
}

IntegralEquation::Currents IntegralEquation::solve(const Vector& contrast) const {
    const std::map<Index, ComplexMatrix> blocks = contrastBlocks(patches_, contrast);
    std::vector<Index> flawed;
    flawed.reserve(blocks.size());
    for (const auto& [element, block] : blocks) flawed.push_back(element);

    // Multiplied by C, the equation is (1 + k² C G) C e = C f.
    ComplexMatrix moments = incidentOn(flawed);
    for (Index i = 0; i < std::ssize(flawed); ++i) rowsOf(moments, i) = blocks.at(flawed[i]) * rowsOf(moments, i);
    if (!green_ || flawed.empty()) return {flawed, moments};

    ComplexMatrix system = ComplexMatrix::Identity(moments.rows(), moments.rows());
    for (Index i = 0; i < std::ssize(flawed); ++i) {
        rowsOf(system, i) += blocks.at(flawed[i]) * green_->rows(flawed[i], flawed);
    }
    return {flawed, Eigen::PartialPivLU<Eigen::Ref<ComplexMatrix>>(system).solve(moments)};
}

ComplexVector IntegralEquation::emf(const Currents& currents) const {
    return reaction(currents.moments, incidentOn(currents.elements));
}

ComplexMatrix IntegralEquation::derivative(const Currents& currents) const {
    ComplexMatrix fields = incident_;
    if (green_ && !currents.elements.empty()) {
        for (Index element = 0; element < fields.rows() / blockSize; ++element) {
            rowsOf(fields, element) -= green_->rows(element, currents.elements) * currents.moments;
        }
    }
    ComplexMatrix slopes = ComplexMatrix::Zero(positions_, cellCount_);
    for (const Patch& patch : patches_) {
        if (!patch.cell) continue;
        const ComplexMatrix local = rowsOf(fields, patch.element);
        slopes.col(*patch.cell) += reaction(patch.mass() * local.leftCols(local.cols() - positions_), local);
    }
    return slopes;
}

ComplexMatrix IntegralEquation::incidentOn(const std::vector<Index>& elements) const {
    ComplexMatrix fields(blockSize * std::ssize(elements), incident_.cols());
    for (Index i = 0; i < std::ssize(elements); ++i) rowsOf(fields, i) = rowsOf(incident_, elements[i]);
    return fields;
}

ComplexVector IntegralEquation::reaction(const ComplexMatrix& driven, const ComplexMatrix& sensed) const {
    const Index drives = incident_.cols() - positions_;
    ComplexVector voltages(positions_);
    for (Index i = 0; i < positions_; ++i) {
        voltages[i] = voltageScale_ * driven.col(i % drives).cwiseProduct(sensed.col(drives + i)).sum();
    }
    return voltages;
}

} // namespace lenz::eddy_flaw
