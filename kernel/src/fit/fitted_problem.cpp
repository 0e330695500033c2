#include "fitted_problem.hpp"

namespace lenz {
namespace {

/// A row for each nuisance unknown, which divides its deviation by its spread.
SparseMatrix priorRows(const Layout& unknowns) {
    Entries entries;
    for (std::size_t b = 0; b < unknowns.blocks().size(); ++b) {
        const Block& block = unknowns.blocks()[b];
        if (block.role != Role::Nuisance) continue;
        for (Index i = 0; i < block.size(); ++i) {
            entries.emplace_back(std::ssize(entries), unknowns.offset(b) + i, 1 / block.spread);
        }
    }
    return sparseMatrix(std::ssize(entries), unknowns.size(), entries);
}

} // namespace

FittedProblem::FittedProblem(const Registry& registry, const Options& method, Account& account, Unknowns unknowns,
                             Comparison comparison, const Vector& prior, bool startsFromMethod)
    : account_(account), unknowns_(std::move(unknowns)), comparison_(std::move(comparison)), start_(unknowns_.start()),
      prior_(prior.size() > 0 ? unknowns_.fit(prior) : unknowns_.layout().start()), startsFromMethod_(startsFromMethod),
      sensitivity_(account.sensitivity(registry, method["sensitivity"], unknowns_.layout())),
      loss_(method["loss"].given() ? registry.create<Loss>(method["loss"]) : nullptr),
      nuisancePrior_(priorRows(unknowns_.layout())), weight_(0) {
    const Options regularizer = method["regularizer"];
    if (!regularizer.given()) {
        if (prior.size() > 0 && nuisancePrior_.rows() == 0) throw method["prior"].error("needs a regularizer.");
        return;
    }
    const std::vector<Block>& blocks = unknowns_.layout().blocks();
    for (std::size_t b = 0; b < blocks.size(); ++b) {
        if (blocks[b].role != Role::Image) continue;
        regularizers_[b] =
            registry.create<Regularizer>(regularizer, {registry, blocks[b], [this, b] { return sensitivities(b); }});
    }
    if (regularizers_.empty()) throw regularizer.error("the method estimates nothing but nuisances.");
    const Options weight = regularizer["weight"];
    weight_ = weight.given() && !weight.isText() ? std::optional(weight.number()) : std::nullopt;
    if (weight.isText() && weight.text() != "discrepancy")
        weightRule_ = weight.text() == "gcv" ? WeightRule::CrossValidation : WeightRule::LCurve;
}

Iterate FittedProblem::evaluate(ConstVectorView unknowns) const {
    Iterate iterate{.unknowns = unknowns, .parameters = unknowns_.parameters(unknowns)};
    iterate.solution =
        unknowns == start_ ? account_.solveShared(iterate.parameters) : account_.solve(iterate.parameters);
    iterate.residual.resize(dataCount() + nuisancePrior_.rows());
    iterate.residual.head(dataCount()) = comparison_.residual(iterate.solution->data);
    iterate.residual.tail(nuisancePrior_.rows()) = nuisancePrior_ * (unknowns - prior_);
    iterate.chi2 = iterate.residual.head(dataCount()).squaredNorm() / static_cast<double>(dataCount());
    if (!std::isfinite(iterate.chi2)) throw Infeasible("the misfit is not finite.");
    if (!loss_) return iterate;
    for (double& row : iterate.residual.head(dataCount())) {
        const Loss::Cost cost = loss_->evaluate(row);
        row *= std::sqrt(cost.weight);
        iterate.excess += cost.value - row * row;
    }
    return iterate;
}

std::shared_ptr<const Jacobian> FittedProblem::linearize(const Iterate& iterate) const {
    SparseMatrix outer = comparison_.derivative(iterate.solution->data);
    if (loss_) {
        const auto root = [&](double row) { return std::sqrt(loss_->evaluate(row).weight); };
        outer = sparseDiagonal(comparison_.residual(iterate.solution->data).unaryExpr(root)) * outer;
    }
    auto inner = sensitivity_->jacobian(
        {iterate.unknowns, iterate.parameters, iterate.solution, unknowns_.derivative(iterate.unknowns)});
    return appendRows(product(outer, std::move(inner)), nuisancePrior_);
}

Penalty FittedProblem::penalty(ConstVectorView unknowns) const {
    const Layout& layout = unknowns_.layout();
    const Vector deviation = unknowns - prior_;
    Penalty total{.gradient = Vector::Zero(layout.size())};
    Entries curvature;
    for (const auto& [block, regularizer] : regularizers_) {
        const Penalty part = regularizer->evaluate(layout.part(deviation, block));
        total.value += part.value;
        layout.part(total.gradient, block) = part.gradient;
        appendBlock(curvature, part.curvature, layout.offset(block), layout.offset(block));
    }
    total.curvature = sparseMatrix(layout.size(), layout.size(), curvature);
    return total;
}

std::vector<NormSum> FittedProblem::norms() const {
    std::vector<NormSum> all;
    for (const auto& [block, regularizer] : regularizers_) {
        for (NormSum& sum : regularizer->norms()) {
            Entries entries;
            appendBlock(entries, sum.map, 0, unknowns().offset(block));
            sum.map = sparseMatrix(sum.map.rows(), unknowns().size(), entries);
            sum.offset = sum.map * prior_;
            all.push_back(std::move(sum));
        }
    }
    return all;
}

Vector FittedProblem::sensitivities(std::size_t block) const {
    const Jacobian::Factors factors = linearize(evaluate(start_))->factors();
    const Layout& layout = unknowns_.layout();
    const auto core = factors.core.middleCols(layout.offset(block), layout.blocks()[block].size());
    const Matrix gram = factors.mixing.transpose() * factors.mixing;
    return core.cwiseProduct(gram * core).colwise().sum().cwiseMax(0).cwiseSqrt();
}

} // namespace lenz
