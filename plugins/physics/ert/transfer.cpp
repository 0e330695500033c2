#include "model.hpp"

#include <lenz/sdk/dense.hpp>

namespace lenz::ert {
namespace {

/// An orthonormal basis of some patterns.
Matrix spanOf(const Matrix& patterns) {
    const SingularSystem system = singularSystem(patterns);
    return system.left.leftCols((system.values.array() > 1e-9).count());
}

} // namespace

/// The resistance matrix R among the currents that the drives span. Its quadratic form is the least power that such a
/// current dissipates, which no rise of a resistivity can lower.
TransferMatrix Model::transferMatrix() const {
    const Protocol& protocol = setup_.protocol;
    if (protocol.channels.complex) throw Unsupported("it needs real resistances, and the model is complex.");
    if (instrument_) throw Unsupported("it needs a symmetric matrix, and model.instrument makes the data unsymmetric.");
    if (setup_.electrodes.plates.empty())
        throw Unsupported("the data lack the diagonal: a point electrode's own resistance is infinite.");

    const Matrix driven = spanOf(protocol.drives);
    if (driven.cols() > 64) throw Unsupported("it takes at most 64 independent drives, for its memory's sake.");
    const Matrix drives = driven.transpose() * protocol.drives;
    const Matrix meters = driven.transpose() * protocol.meters;
    // What the meters see beyond the drives' span is no part of the matrix.
    const Matrix rest = protocol.meters - driven * meters;
    const Matrix others = spanOf(rest).transpose() * rest;

    TransferMatrix matrix(driven.cols());
    const double sign = layout_.blocks().front().name == "resistivity" ? 1 : -1;
    Entries entries;
    for (Index channel = 0; channel < protocol.channels.size(); ++channel) {
        const auto [drive, meter] = protocol.uses[channel];
        for (Index j = 0; j < matrix.order; ++j) {
            const double current = sign * setup_.factors[channel] * drives(j, drive);
            for (Index i = 0; i < matrix.order; ++i)
                entries.emplace_back(channel, TransferMatrix::entry(i, j), meters(i, meter) * current);
            for (Index i = 0; i < others.rows(); ++i)
                entries.emplace_back(channel, matrix.entryCount() + i * matrix.order + j, others(i, meter) * current);
        }
    }
    matrix.effect = sparseMatrix(protocol.channels.size(), matrix.entryCount() + others.rows() * matrix.order, entries);
    matrix.advice = "Measure on the driven electrodes too, as model.protocol.driven_electrodes does.";
    return matrix;
}

} // namespace lenz::ert
