#include "model.hpp"

#include <lenz/error.hpp>

namespace lenz::ect {

std::vector<Reciprocal::Twin> Model::reciprocalsOf(ConstVectorView labels) const {
    if (std::ssize(sensor_.driven) > sensor_.electrodes) return {}; // Driven guards break the symmetry.
    return {{labels.reverse()}};
}

/// Maxwell's matrix, whose entries off the diagonal are minus the mutual capacitances. Its quadratic form is twice the
/// least energy of a field with those voltages, which no rise of a permittivity can lower.
TransferMatrix Model::transferMatrix() const {
    if (std::ssize(sensor_.driven) > sensor_.electrodes)
        throw Unsupported("it needs a symmetric matrix, and driven guards make the capacitances unsymmetric.");
    if (options_["normalized"].given())
        throw Unsupported("it needs capacitances. To normalize them, use data.high_reference, not model.normalized.");
    TransferMatrix matrix(sensor_.electrodes);
    Entries entries;
    for (Index i = 0; i < channels_.size(); ++i) {
        const auto drive = static_cast<Index>(channels_.labels(i, 0)) - 1;
        const auto sense = static_cast<Index>(channels_.labels(i, 1)) - 1;
        entries.emplace_back(i, TransferMatrix::entry(drive, sense), drive == sense ? 1 : -1);
    }
    matrix.effect = sparseMatrix(channels_.size(), matrix.entryCount(), entries);
    matrix.advice = "Measure each electrode's own capacitance too, as model.pairs = \"matrix\" does.";
    return matrix;
}

} // namespace lenz::ect
