#include "solution.hpp"

#include <fmt/core.h>

namespace lenz::ert {

MeshFields Model::fields(const Solution& solution) const {
    return realSolver_ ? fieldsOf<double>(solution) : fieldsOf<Complex>(solution);
}

template <class Scalar> MeshFields Model::fieldsOf(const Solution& solution) const {
    constexpr Index mostDrives = 32;
    const Matrix& all = setup_.protocol.drives;
    const Matrix drives = all.leftCols(std::min(mostDrives, all.cols()));
    const ComplexMatrix potentials = dynamic_cast<const Potentials<Scalar>&>(solution).of(drives);
    const Index nodes = setup_.body.mesh->nodeCount();
    MeshFields result{.mesh = setup_.body.mesh};
    for (Index drive = 0; drive < drives.cols(); ++drive) {
        ComplexVector nodal = ComplexVector::Zero(nodes);
        for (Index mode = 0; mode < system_.modes; ++mode)
            nodal += potentials.col(drive).segment(mode * system_.unknownsPerMode, nodes);
        // Against infinity, or the mean of the plates, of which the last is at zero, or the mean of the nodes.
        if (!setup_.body.unbounded()) {
            const Complex plates = potentials.col(drive).tail(all.rows() - 1).sum() / static_cast<double>(all.rows());
            nodal.array() -= setup_.electrodes.sites.empty() ? plates : nodal.mean();
        }
        const std::string name = fmt::format("potential_{}", drive + 1);
        result.atNodes.emplace_back(complexSolver_ ? name + "_re" : name, nodal.real().transpose());
        if (complexSolver_) result.atNodes.emplace_back(name + "_im", nodal.imag().transpose());
    }
    return result;
}

} // namespace lenz::ert
