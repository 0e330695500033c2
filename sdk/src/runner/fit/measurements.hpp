#pragma once

#include <lenz/model.hpp>

namespace lenz {

/// One frame of data, and what it is compared with: nothing, a reference, or a low and a high reference.
struct Frames {
    Dataset data;
    std::vector<Dataset> references;
};

/// Such frames, matched to a model's channels.
struct Measurements {
    std::vector<Index> channels; ///< The model's channel for each row.
    Dataset data;
    std::vector<Dataset> references; ///< Row for row with `data`.
};

/// The standard deviation of each value under the error model `level`.
[[nodiscard]] ComplexVector deviations(const ComplexVector& values, const Options& level);

/// Matches rows by their labels. A row that is no channel of the model is an error; one without a value or
/// a reference joins the data's omissions.
[[nodiscard]] Measurements match(const ForwardModel& model, const Frames& frames);

/// The rows of a reference that the model has channels for, whether or not the data have them too.
[[nodiscard]] Measurements matchReference(const ForwardModel& model, const Dataset& reference);

/// The row of `frames` for each of these channels of the model. Throws InputError if one has none.
[[nodiscard]] std::vector<Index> rowsFor(const ForwardModel& model, const std::vector<Index>& channels,
                                         const Dataset& frames);

} // namespace lenz
