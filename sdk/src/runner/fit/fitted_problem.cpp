#include "fitted_problem.hpp"

#include "../checked.hpp"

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
    : registry_(registry), method_(method), account_(account), unknowns_(std::move(unknowns)),
      comparison_(std::make_shared<const Comparison>(std::move(comparison))), start_(unknowns_.start()),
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

FittedProblem::FittedProblem(const FittedProblem& whole, std::shared_ptr<const Parametrization> parametrization,
                             std::shared_ptr<const Regularizer> regularizer, const Vector& parameters)
    : registry_(whole.registry_), method_(whole.method_), account_(whole.account_),
      unknowns_(whole.unknowns_.withImage(std::move(parametrization), parameters)), comparison_(whole.comparison_),
      start_(unknowns_.layout().start()), prior_(start_), startsFromMethod_(true), sharesStart_(false),
      sensitivity_(account_.sensitivity(registry_, method_["sensitivity"], unknowns_.layout())), loss_(whole.loss_),
      nuisancePrior_(priorRows(unknowns_.layout())), weight_(regularizer ? 1 : 0) {
    const Layout& layout = unknowns_.layout();
    for (std::size_t b = 0; b < layout.blocks().size(); ++b) {
        if (b == unknowns_.image()) continue;
        layout.part(start_, b) = unknowns_.fit(parameters, b);
        layout.part(prior_, b) = whole.unknowns().part(whole.prior_, b);
    }
    if (regularizer) regularizers_[unknowns_.image()] = std::move(regularizer);
}

const Block& FittedProblem::image() const {
    return unknowns_.parameterLayout().blocks()[unknowns_.parameterBlock(unknowns_.image())];
}

Vector FittedProblem::imageIn(ConstVectorView parameters) const {
    return unknowns_.parameterLayout().part(parameters, unknowns_.parameterBlock(unknowns_.image()));
}

SparseMatrix FittedProblem::shares(std::size_t block) const {
    const Layout& parameters = unknowns_.parameterLayout();
    const std::size_t own = unknowns_.parameterBlock(block);
    const SparseMatrix slopes =
        unknowns_.derivative(start_).block(parameters.offset(own), unknowns().offset(block),
                                           parameters.blocks()[own].size(), unknowns().blocks()[block].size());
    const Vector sums = slopes * Vector::Ones(slopes.cols());
    return sparseDiagonal((sums.array() != 0).select(sums.cwiseInverse(), 0)) * slopes;
}

std::unique_ptr<const Problem> FittedProblem::describedBy(std::shared_ptr<const Parametrization> parametrization,
                                                          std::shared_ptr<const Regularizer> regularizer,
                                                          const Vector& parameters) const {
    return std::make_unique<FittedProblem>(*this, std::move(parametrization), std::move(regularizer), parameters);
}

Vector FittedProblem::unknownsFor(const Vector& parameters) const { return unknowns_.fitWithinBounds(parameters); }

void FittedProblem::continueFrom(const Iterate& iterate) {
    start_ = iterate.unknowns.size() == start_.size() ? iterate.unknowns : unknownsFor(iterate.parameters);
    startsFromMethod_ = true;
    sharesStart_ = false;
}

void FittedProblem::setFrame(const ComplexVector& values) {
    auto next = std::make_shared<Comparison>(*comparison_);
    next->setFrame(values);
    comparison_ = std::move(next);
}

Iterate FittedProblem::evaluate(ConstVectorView unknowns) const {
    Iterate iterate{.unknowns = unknowns, .parameters = unknowns_.parameters(unknowns)};
    iterate.solution = sharesStart_ && unknowns == start_ ? account_.solveShared(iterate.parameters)
                                                          : account_.solve(iterate.parameters);
    iterate.residual.resize(dataCount() + nuisancePrior_.rows());
    iterate.residual.head(dataCount()) = comparison_->residual(iterate.solution->data);
    iterate.residual.tail(nuisancePrior_.rows()) = nuisancePrior_ * (unknowns - prior_);
    iterate.chi2 = iterate.residual.head(dataCount()).squaredNorm() / static_cast<double>(dataCount());
    if (!std::isfinite(iterate.chi2)) throw Infeasible("the misfit is not finite.");
    if (!loss_) return iterate;
    for (double& row : iterate.residual.head(dataCount())) {
        const Loss::Cost cost = Guard(*loss_)([&] { return loss_->evaluate(row); });
        row *= std::sqrt(cost.weight);
        iterate.excess += cost.value - row * row;
    }
    return iterate;
}

std::shared_ptr<const Jacobian> FittedProblem::linearize(const Iterate& iterate) const {
    const ComplexVector& data = iterate.solution->data;
    auto jacobian =
        comparison_->derivative(data, sensitivity_->jacobian({iterate.unknowns, iterate.parameters, iterate.solution,
                                                              unknowns_.derivative(iterate.unknowns)}));
    if (loss_) {
        const auto root = [&](double row) { return std::sqrt(loss_->evaluate(row).weight); };
        jacobian = product(sparseDiagonal(comparison_->residual(data).unaryExpr(root)), std::move(jacobian));
    }
    return appendRows(std::move(jacobian), nuisancePrior_);
}

Penalty FittedProblem::penalty(ConstVectorView unknowns) const {
    const Layout& layout = unknowns_.layout();
    const Vector deviation = unknowns - prior_;
    if (layout.blocks().size() == 1 && regularized()) return checked::penalty(*regularizers_.at(0), deviation);
    Penalty total{.gradient = Vector::Zero(layout.size())};
    Entries curvature;
    for (const auto& [block, regularizer] : regularizers_) {
        const Penalty part = checked::penalty(*regularizer, layout.part(deviation, block));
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
        for (NormSum& sum : Guard (*regularizer)([&own = *regularizer] { return normsOf(own); })) {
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
    const Jacobian::Factors factors = linearize(evaluate(unknowns_.start()))->factors();
    const Layout& layout = unknowns_.layout();
    const auto core = factors.core.middleCols(layout.offset(block), layout.blocks()[block].size());
    const Matrix gram = factors.mixing.transpose() * factors.mixing;
    return core.cwiseProduct(gram * core).colwise().sum().cwiseMax(0).cwiseSqrt();
}

} // namespace lenz
