#pragma once

#include "elements.hpp"

// The matrices of the method of moments, which depend on the sound tube and not on its flaws.

namespace lenz::eddy_flaw {

/// k² ∫∫ φᵢ G φⱼ between the functions of all elements. It is symmetric, and block Toeplitz along z.
class GreenMatrix {
public:
    GreenMatrix(const Tube& tube, double frequency, const Elements& elements);

    /// The rows of one element, under the columns of some elements.
    [[nodiscard]] ComplexMatrix rows(Index target, const std::vector<Index>& sources) const;

private:
    Index layers_;              ///< The elements across the wall.
    ComplexMatrix firstColumn_; ///< From the elements at the lowest z to all.
};

/// The moments of the fields that the coils make in the sound wall, for 1 A; a column for each probe position.
struct IncidentFields {
    /// Of the coils that carry the current. An exciter does not move, and has one column.
    ComplexMatrix drive;
    /// Of the probe, wired as it is for measuring.
    ComplexMatrix sense;
};

[[nodiscard]] IncidentFields incidentFields(const Inspection& inspection, double frequency, const Elements& elements);

} // namespace lenz::eddy_flaw
