#include "fitted_problem.hpp"

#include <fmt/core.h>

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

std::shared_ptr<const Solution> solveChecked(const ForwardModel& model, ConstVectorView parameters) {
    if (!parameters.allFinite()) throw Infeasible("a parameter is not finite.");
    std::shared_ptr<const Solution> solution = model.solve(parameters);
    if (!solution || solution->data.size() != model.channels().size()) {
        throw std::logic_error(fmt::format("the model gave {} values for its {} channels.",
                                           solution ? solution->data.size() : 0, model.channels().size()));
    }
    if (!solution->data.allFinite()) throw Infeasible("the model's data are not finite.");
    return solution;
}

FittedProblem::FittedProblem(const Registry& registry, const Options& method, const ForwardModel& model,
                             Unknowns unknowns, Comparison comparison, bool startsFromMethod)
    : model_(model), unknowns_(std::move(unknowns)), comparison_(std::move(comparison)), start_(unknowns_.start()),
      background_(unknowns_.layout().start()), startsFromMethod_(startsFromMethod),
      sensitivity_(registry.create<Sensitivity>(method["sensitivity"], {model})),
      nuisancePrior_(priorRows(unknowns_.layout())), weight_(0) {
    const Options regularizer = method["regularizer"];
    if (!regularizer.given()) return;
    const std::vector<Block>& blocks = unknowns_.layout().blocks();
    for (std::size_t b = 0; b < blocks.size(); ++b) {
        if (blocks[b].role != Role::Image) continue;
        regularizers_[b] =
            registry.create<Regularizer>(regularizer, {blocks[b], [this, b] { return sensitivities(b); }});
    }
    if (regularizers_.empty()) throw regularizer.error("the method estimates nothing but nuisances.");
    weight_ = regularizer["weight"].given() ? std::optional(regularizer["weight"].number()) : std::nullopt;
}

Iterate FittedProblem::evaluate(ConstVectorView unknowns) const {
    Iterate iterate{.unknowns = unknowns, .parameters = unknowns_.parameters(unknowns)};
    iterate.solution = solveChecked(model_, iterate.parameters);
    iterate.residual.resize(dataCount() + nuisancePrior_.rows());
    iterate.residual.head(dataCount()) = comparison_.residual(iterate.solution->data);
    iterate.residual.tail(nuisancePrior_.rows()) = nuisancePrior_ * (unknowns - background_);
    iterate.chi2 = iterate.residual.head(dataCount()).squaredNorm() / static_cast<double>(dataCount());
    if (!std::isfinite(iterate.chi2)) throw Infeasible("the misfit is not finite.");
    return iterate;
}

std::shared_ptr<const Jacobian> FittedProblem::linearize(const Iterate& iterate) const {
    const SparseMatrix outer = comparison_.derivative(iterate.solution->data);
    auto inner = sensitivity_->jacobian(iterate.parameters, iterate.solution, unknowns_.derivative(iterate.unknowns));
    return appendRows(product(outer, std::move(inner)), nuisancePrior_);
}

Penalty FittedProblem::penalty(ConstVectorView unknowns) const {
    const Layout& layout = unknowns_.layout();
    const Vector deviation = unknowns - background_;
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

Vector FittedProblem::sensitivities(std::size_t block) const {
    const Jacobian::Factors factors = linearize(evaluate(start_))->factors();
    const Layout& layout = unknowns_.layout();
    const auto core = factors.core.middleCols(layout.offset(block), layout.blocks()[block].size());
    const Matrix gram = factors.mixing.transpose() * factors.mixing;
    return core.cwiseProduct(gram * core).colwise().sum().cwiseMax(0).cwiseSqrt();
}

} // namespace lenz
