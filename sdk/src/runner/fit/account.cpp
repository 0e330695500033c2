#include "account.hpp"

#include "../checked.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace lenz {

template <class Value, class Compute> const Value& Account::recall(Memo<Value>& memo, Compute compute) {
    const std::scoped_lock lock(memoMutex_);
    const bool unpaid = paid_.insert(&memo).second;
    if (memo.value) {
        if (unpaid) charge(memo.work);
        return *memo.value;
    }
    const Work before = work();
    const Value& value = memo.value.emplace(compute());
    const Work after = work();
    memo.work = {after.solves - before.solves, after.jacobians - before.jacobians, after.seconds - before.seconds};
    return value;
}

class Account::RememberedJacobian final : public Jacobian {
public:
    RememberedJacobian(Account& account, const Jacobian& inner, Memo<Factors>& factors)
        : account_(account), inner_(inner), factors_(factors) {}

    Index rows() const override { return inner_.rows(); }
    Index columns() const override { return inner_.columns(); }
    Vector apply(ConstVectorView change) const override { return inner_.apply(change); }
    Vector applyTransposed(ConstVectorView weights) const override { return inner_.applyTransposed(weights); }

    Factors factors() const override {
        return account_.recall(factors_, [&] { return inner_.factors(); });
    }

private:
    Account& account_;
    const Jacobian& inner_;
    Memo<Factors>& factors_;
};

class Account::ChargedSensitivity final : public Sensitivity {
public:
    ChargedSensitivity(Account& account, std::shared_ptr<Sensitivity> inner, std::string name)
        : account_(account), inner_(std::move(inner)), name_(std::move(name)) {}

    std::shared_ptr<const Jacobian> jacobian(const Point& point) override {
        const auto compute = [&] {
            account_.charge({.jacobians = 1});
            return inner_->jacobian(point);
        };
        const auto isHere = [&](const SharedSolution& shared) { return shared.solution.value == point.solution; };
        std::list<SharedJacobian>* known = account_.jacobians_;
        if (known == nullptr || std::ranges::none_of(account_.solutions_, isHere)) return compute();

        auto same = std::ranges::find_if(*known, [&](const SharedJacobian& other) {
            return other.sensitivity == name_ && other.solution == point.solution.get() &&
                   other.directions.cols() == point.directions.cols() && other.directions.isApprox(point.directions, 0);
        });
        if (same == known->end()) same = known->insert(same, {name_, point.solution.get(), point.directions});
        return std::make_shared<RememberedJacobian>(account_, *account_.recall(same->jacobian, compute), same->factors);
    }

private:
    Account& account_;
    std::shared_ptr<Sensitivity> inner_;
    std::string name_;
};

std::shared_ptr<const Solution> Account::solve(ConstVectorView parameters) {
    charge({.solves = 1});
    return checked::solve(model_, parameters);
}

std::shared_ptr<const Solution> Account::solveShared(ConstVectorView parameters) {
    constexpr double rounding = 1e-14; // What a way through a parametrization and back may change.
    const std::scoped_lock lock(memoMutex_);
    auto same = std::ranges::find_if(solutions_, [&](const SharedSolution& other) {
        return ((other.parameters - parameters).array().abs() <= rounding * parameters.array().abs()).all();
    });
    if (same == solutions_.end()) same = solutions_.insert(same, {parameters});
    return recall(same->solution, [&] { return solve(parameters); });
}

std::shared_ptr<Sensitivity> Account::sensitivity(const Registry& registry, const Options& choice,
                                                  const Layout& unknowns) {
    auto made = registry.create<Sensitivity>(
        choice, {model_, unknowns, [this](ConstVectorView parameters) { return solve(parameters); },
                 [&](const Options& inner) { return sensitivity(registry, inner, unknowns); }});
    const bool remembers = dynamic_cast<const Remembers*>(made.get()) != nullptr;
    made = checked::sensitivity(std::move(made), model_);
    if (remembers) return made;
    return std::make_shared<ChargedSensitivity>(*this, std::move(made), choice.given() ? choice.json().dump() : "");
}

void Account::charge(const Work& work) {
    const std::scoped_lock lock(workMutex_);
    charged_ += work;
}

Work Account::work() const {
    const std::scoped_lock lock(workMutex_);
    const std::chrono::duration<double> own = std::chrono::steady_clock::now() - opened_;
    return {charged_.solves, charged_.jacobians, charged_.seconds + own.count()};
}

} // namespace lenz
