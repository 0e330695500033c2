#pragma once

#include <lenz/registry.hpp>
#include <lenz/results.hpp>
#include <lenz/sensitivity.hpp>

#include <chrono>
#include <list>
#include <set>

namespace lenz {

/// Something that is computed once for several methods, and what that took.
template <class Value> struct Memo {
    std::optional<Value> value;
    Work work;
};

/// The model's solution at a start or a background.
struct SharedSolution {
    Vector parameters;
    Memo<std::shared_ptr<const Solution>> solution;
};

/// A sensitivity's answer at such a solution.
struct SharedJacobian {
    std::string sensitivity;
    const Solution* solution;
    SparseMatrix directions;
    Memo<std::shared_ptr<const Jacobian>> jacobian;
    Memo<Jacobian::Factors> factors;
};

/// One method's use of the model. What methods share is computed once, but each is charged for it as if it ran alone,
/// so that their order has no effect on the comparison. Safe to use concurrently.
class Account {
public:
    /// `jacobians` is null if no other method has the same start.
    Account(const ForwardModel& model, std::list<SharedSolution>& solutions, std::list<SharedJacobian>* jacobians)
        : model_(model), solutions_(solutions), jacobians_(jacobians) {}

    [[nodiscard]] const ForwardModel& model() const { return model_; }

    [[nodiscard]] std::shared_ptr<const Solution> solve(ConstVectorView parameters);
    /// For parameters that other methods may need too.
    [[nodiscard]] std::shared_ptr<const Solution> solveShared(ConstVectorView parameters);

    /// The sensitivity that `choice` describes, with its work counted and shared. It refers to this account.
    [[nodiscard]] std::shared_ptr<Sensitivity> sensitivity(const Registry& registry, const Options& choice,
                                                           const Layout& unknowns);

    /// Adds work that was done elsewhere.
    void charge(const Work& work);

    /// Since the account was opened.
    [[nodiscard]] Work work() const;

private:
    class ChargedSensitivity;
    class RememberedJacobian;

    template <class Value, class Compute> const Value& recall(Memo<Value>& memo, Compute compute);

    const ForwardModel& model_;
    std::list<SharedSolution>& solutions_;
    std::list<SharedJacobian>* jacobians_;
    std::chrono::steady_clock::time_point opened_ = std::chrono::steady_clock::now();
    mutable std::mutex workMutex_;
    Work charged_; ///< Its seconds are those that other methods spent.
    std::recursive_mutex memoMutex_;
    std::set<const void*> paid_;
};

} // namespace lenz
