#include "moment.hpp"

#include <algorithm>

namespace lenz::induction {

/// Im ΔM = −ω (P + ω² P₂ + ω⁴ P₄), with a term for each frequency that is used.
TransferMatrix monotoneMatrix(const Protocol& protocol, Index coils) {
    const std::vector<int> lowest = lowestFrequencies(protocol);
    const Channels& channels = protocol.channels;
    TransferMatrix matrix(coils);
    Entries entries;
    for (Index row = 0; row < channels.size(); ++row) {
        const Protocol::Reading& reading = protocol.readings[row];
        if (std::ranges::count(lowest, reading.frequency) == 0) continue;
        const double omega = protocol.angularFrequencies[reading.frequency];
        Complex effect = reading.factor * (channels.complex ? Complex(0, -omega) : 1);
        for (Index term = 0; term < std::ssize(lowest); ++term, effect *= omega * omega) {
            const Index column = term * matrix.entryCount() + TransferMatrix::entry(reading.drive, reading.sense);
            entries.emplace_back(row, column, effect.real());
            if (channels.complex) entries.emplace_back(channels.size() + row, column, effect.imag());
        }
    }
    matrix.effect =
        sparseMatrix((channels.complex ? 2 : 1) * channels.size(), std::ssize(lowest) * matrix.entryCount(), entries);
    matrix.advice = "Read each coil against itself too, as model.pairs = \"matrix\" does.";
    if (channels.complex) matrix.advice += " The part that is compared must hold the losses.";
    return matrix;
}

} // namespace lenz::induction
