#pragma once

#include <lenz/jacobian.hpp>
#include <lenz/model.hpp>

namespace lenz {

struct SensitivityContext {
    const ForwardModel& model;
};

/// A way to get a model's Jacobian. Each method has an instance of its own, which may remember earlier calls.
class Sensitivity {
public:
    static constexpr std::string_view kind = "sensitivity";
    using Context = SensitivityContext;

    virtual ~Sensitivity() = default;

    /// The derivative of the data along each column of `directions`, at `parameters`, where the model gave `solution`.
    /// A column is the change of the parameters for a unit change of one dimensionless unknown.
    [[nodiscard]] virtual std::shared_ptr<const Jacobian> jacobian(ConstVectorView parameters,
                                                                   const std::shared_ptr<const Solution>& solution,
                                                                   const SparseMatrix& directions) = 0;
};

} // namespace lenz
