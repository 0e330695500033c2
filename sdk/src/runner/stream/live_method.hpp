#pragma once

#include "../pipeline/method.hpp"

#include <lenz/series.hpp>

namespace lenz {

/// A method that has run once, and now takes further frames.
class LiveMethod {
public:
    /// `source` is the place of the method from whose image of each frame this one starts, if there is one.
    LiveMethod(std::string name, std::unique_ptr<Prepared> prepared, const Options& options,
               std::optional<std::size_t> source, const Observer& observer);

    [[nodiscard]] bool isLinear() const { return left_.size() > 0; }

    /// `values` has the experiment's rows, and a column for each frame. `batch` has the images of earlier methods.
    void image(const ComplexMatrix& values, const Batch& batch, Batch::Images& images);

private:
    /// Does some work for a frame that has not failed yet, and notes a failure instead of throwing.
    using Attempt = std::function<void(Index frame, const std::function<void()>& work)>;

    void applyMap(const ComplexMatrix& values, const Attempt& attempt, Batch::Images& images);
    void fitEach(const ComplexMatrix& values, const Batch& batch, const Attempt& attempt, Batch::Images& images);
    [[nodiscard]] Outcome fit(const ComplexVector& values, const Vector& start);

    std::string name_;
    std::unique_ptr<Prepared> prepared_;
    std::optional<std::size_t> source_;
    const Observer& observer_;

    /// Of a linear method: its unknowns are `origin_` + `left_` · `right_` · (measured − `measured_`).
    Vector origin_;
    Vector lower_;
    Vector upper_;
    Vector measured_;
    Matrix left_;
    Matrix right_;
    Matrix steps_; ///< Kept, so that each batch does not fault in new pages.
};

} // namespace lenz
