#pragma once

#include <lenz/sparse.hpp>

#include <string_view>

namespace lenz {

/// All vectors are stacked, and have passed the transforms before this one.
struct TransformContext {
    bool complex;           ///< Whether the input holds real and then imaginary parts.
    const Vector& measured; ///< The measurements.
    /// The reference frame: the measured one for the instance that maps measurements, and the predicted one for the
    /// instance that maps predictions. Empty if there is none.
    const Vector& reference;
    /// Likewise the second, high frame of a calibration at two points.
    Vector high;
};

/// The capability of a model that knows what a high reference frame was measured on.
class HasHighState {
public:
    virtual ~HasHighState() = default;

    /// The parameters. Throws InputError if the model's options do not give them.
    [[nodiscard]] virtual Vector highState() const = 0;
};

/// A map that measurements and predictions both pass before they are compared.
class Transform {
public:
    static constexpr std::string_view kind = "transform";
    using Context = TransformContext;

    virtual ~Transform() = default;

    /// The result is as long as the input or, if it turns complex data into real ones, half as long.
    [[nodiscard]] virtual Vector apply(ConstVectorView data) const = 0;
    [[nodiscard]] virtual SparseMatrix derivative(ConstVectorView data) const = 0;

    /// What the result is called, given what the input is called: "change of voltage".
    [[nodiscard]] virtual std::string quantity(const std::string& input) const = 0;
    [[nodiscard]] virtual std::string unit(const std::string& input) const { return input; }
};

} // namespace lenz
