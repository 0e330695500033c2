#pragma once

#include <lenz/error.hpp>
#include <lenz/jacobian.hpp>

namespace lenz {

/// A component broke its contract, or failed. The message names it and its library. Exit status 1.
class PluginFault : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// What the exception in flight says. A plugin may throw anything.
[[nodiscard]] std::string currentFailure();

/// Stands between a component and its caller, so that whatever goes wrong bears the component's name.
class Guard {
public:
    /// Pass the component as the interface that the registry gave.
    template <class Interface>
    explicit Guard(const Interface& component) : kind_(Interface::kind), component_(&component) {}

    /// `the model "plate" (/usr/lib/lenz/plate.so)`, or `the model` if no registry made it.
    [[nodiscard]] std::string name() const;

    /// An error to throw: the name, then `deed`.
    [[nodiscard]] PluginFault fault(const std::string& deed) const { return PluginFault(name() + " " + deed); }

    /// Gives what `call` gives. InputError, Unsupported, Infeasible and a lack of memory pass as they are, and anything
    /// else that it throws becomes a PluginFault.
    template <class Call> decltype(auto) operator()(Call call) const {
        try {
            return call();
        } catch (...) {
            rethrow();
        }
    }

    /// Throws unless the sizes agree: "... gave 3 `things` instead of 10."
    void expect(std::string_view things, Index found, Index wanted) const;

    /// The same Jacobian, which must have this shape, and whose every answer is checked for its size and for NaN.
    [[nodiscard]] std::shared_ptr<const Jacobian> watch(std::shared_ptr<const Jacobian> jacobian, Index rows,
                                                        Index columns) const;

private:
    [[noreturn]] void rethrow() const;

    std::string_view kind_;
    const void* component_;
};

} // namespace lenz
