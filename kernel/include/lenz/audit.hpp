#pragma once

#include <lenz/model.hpp>
#include <lenz/quantity.hpp>

namespace lenz {

/// The capability of a model whose data each involve a few of many sensors.
class HasSensors {
public:
    virtual ~HasSensors() = default;

    /// What one is called: "electrode".
    [[nodiscard]] virtual std::string sensorName() const = 0;
    /// Those of the measurement with these labels, from 1. None if it involves all.
    [[nodiscard]] virtual std::vector<int> sensorsOf(ConstVectorView labels) const = 0;
};

/// Judges measurements before any method runs. All audits with a priority see every frame that is used.
class Audit {
public:
    static constexpr std::string_view kind = "audit";
    using Context = NoContext;

    struct Subject {
        const ForwardModel& model;
        /// One frame, under the model's columns.
        const Dataset& data;
        /// For each row, the part that is compared: as measured, and as the model gives it for its background. Both are
        /// empty if the model was not solved.
        ComplexVector measured;
        ComplexVector predicted;
        /// Whether a factor common to all rows would spoil the result.
        bool gainMatters = true;
    };

    virtual ~Audit() = default;

    /// Gives figures for the quality report, and logs a warning for what the user should mend. Does neither where it
    /// does not apply.
    [[nodiscard]] virtual Quantities examine(const Subject& subject) const = 0;
};

} // namespace lenz
