#pragma once

#include <lenz/jacobian.hpp>
#include <lenz/model.hpp>

namespace lenz {

class Sensitivity;

struct SensitivityContext {
    const ForwardModel& model;
    const Layout& unknowns;
    /// Solves the model, at the method's expense. Throws Infeasible where there is no solution.
    std::function<std::shared_ptr<const Solution>(ConstVectorView parameters)> solve;
    /// Makes another sensitivity to build on. Call it only during construction.
    std::function<std::shared_ptr<Sensitivity>(const Options& choice)> create;
};

/// A way to get a model's Jacobian. Each method has an instance of its own.
class Sensitivity {
public:
    static constexpr std::string_view kind = "sensitivity";
    using Context = SensitivityContext;

    struct Point {
        const Vector& unknowns;
        const Vector& parameters;
        const std::shared_ptr<const Solution>& solution;
        const SparseMatrix& directions; ///< The derivative of the parameters by the unknowns.
    };

    virtual ~Sensitivity() = default;

    /// The derivative of the model's stacked data by the unknowns.
    [[nodiscard]] virtual std::shared_ptr<const Jacobian> jacobian(const Point& point) = 0;
};

/// The mark of a sensitivity whose answers depend on earlier calls. Methods share the first answer of any other.
class Remembers {
public:
    virtual ~Remembers() = default;
};

} // namespace lenz
