#include <lenz/plugin.hpp>
#include <lenz/sdk/penalties.hpp>
#include <lenz/sensitivity.hpp>

namespace lenz {
namespace {

/// J + left · rightᵀ. The dense part of J is computed once, and only if it is asked for.
class CorrectedJacobian final : public Jacobian {
public:
    explicit CorrectedJacobian(std::shared_ptr<const Jacobian> base)
        : base_(std::move(base)), left_(base_->rows(), 0), right_(base_->columns(), 0) {}

    Index rows() const override { return base_->rows(); }
    Index columns() const override { return base_->columns(); }

    Vector apply(ConstVectorView change) const override {
        return base_->apply(change) + left_ * Vector(right_.transpose() * change);
    }

    Vector applyTransposed(ConstVectorView weights) const override {
        return base_->applyTransposed(weights) + right_ * Vector(left_.transpose() * weights);
    }

    Factors factors() const override {
        if (baseFactors_->core.size() == 0) *baseFactors_ = base_->factors();
        const auto& [mixing, core] = *baseFactors_;
        if (left_.cols() == 0) return *baseFactors_;
        Entries entries;
        appendBlock(entries, mixing, 0, 0);
        appendBlock(entries, left_.sparseView(), 0, core.rows());
        Matrix extended(core.rows() + right_.cols(), columns());
        extended << core, right_.transpose();
        return {sparseMatrix(rows(), extended.rows(), entries), std::move(extended)};
    }

    void add(const Vector& left, const Vector& right) {
        left_.conservativeResize(Eigen::NoChange, left_.cols() + 1);
        right_.conservativeResize(Eigen::NoChange, right_.cols() + 1);
        left_.rightCols(1) = left;
        right_.rightCols(1) = right;
    }

private:
    std::shared_ptr<const Jacobian> base_;
    std::shared_ptr<Factors> baseFactors_ = std::make_shared<Factors>();
    Matrix left_;
    Matrix right_;
};

/// Keeps the first Jacobian: the method of Newton and Kantorovich.
class Frozen : public Sensitivity, public Remembers {
public:
    Frozen(const Options& options, const Context& context)
        : exact_(context.create(options["from"])), renewal_(options["renew"].given() ? options["renew"].integer() : 0) {
    }

    std::shared_ptr<const Jacobian> jacobian(const Point& point) final {
        if (kept_ && point.unknowns == last_) return kept_;
        const bool due = !kept_ || ++age_ == renewal_;
        kept_ = due ? nullptr : carry(kept_, point.unknowns - last_, *point.solution);
        if (!kept_) {
            kept_ = std::make_shared<CorrectedJacobian>(exact_->jacobian(point));
            age_ = 0;
        }
        last_ = point.unknowns;
        lastData_ = point.solution->data;
        return kept_;
    }

protected:
    using Kept = std::shared_ptr<const CorrectedJacobian>;

    const ComplexVector& lastData() const { return lastData_; }

private:
    /// The Jacobian after a step that led to `solution`; null if it must be computed afresh.
    virtual Kept carry(const Kept& jacobian, const Vector& /*step*/, const Solution& /*solution*/) const {
        return jacobian;
    }

    std::shared_ptr<Sensitivity> exact_;
    int renewal_;
    int age_ = 0;
    Kept kept_;
    Vector last_;
    ComplexVector lastData_;
};

/// J ← J + (Δy − J s) (M s)ᵀ / (sᵀM s): the least change that explains the last step s. M holds each unknown's share
/// of its block, so that the change does not depend on the mesh.
class Broyden final : public Frozen {
public:
    Broyden(const Options& options, const Context& context)
        : Frozen(options, context), complex_(context.model.channels().complex), shares_(context.unknowns.size()),
          mismatch_(options["mismatch"].number()) {
        for (std::size_t b = 0; b < context.unknowns.blocks().size(); ++b)
            context.unknowns.part(shares_, b) = shares(context.unknowns.blocks()[b]);
    }

private:
    Kept carry(const Kept& jacobian, const Vector& step, const Solution& solution) const override {
        const Vector change = stack(solution.data - lastData(), complex_);
        const Vector surprise = change - jacobian->apply(step);
        if (!(surprise.norm() <= mismatch_ * change.norm())) return nullptr;
        const Vector weighted = shares_.cwiseProduct(step);
        auto updated = std::make_shared<CorrectedJacobian>(*jacobian);
        updated->add(surprise, weighted / weighted.dot(step));
        return updated;
    }

    bool complex_;
    Vector shares_;
    double mismatch_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    std::vector<Option> options{
        option::component("from", "Gives the first Jacobian; by default, the best that the model allows.",
                          Sensitivity::kind)
            .optional(),
        option::integer("renew", "Compute it afresh after this many steps.").atLeast(1).optional()};
    registrar.add<Sensitivity, Frozen>("frozen", "Keeps the first Jacobian (Newton-Kantorovich).", options);
    options.push_back(
        option::number("mismatch", "", "Compute it afresh if it missed the data's last change by this fraction.")
            .positive()
            .byDefault(0.5));
    registrar.add<Sensitivity, Broyden>("broyden", "Updates the first Jacobian from each step's change of the data.",
                                        options);
}

} // namespace lenz
