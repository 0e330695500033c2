#include "checked.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace lenz::checked {
namespace {

bool countsBelow(const IndexMatrix& indices, Index count) {
    return (indices.array() >= 0 && indices.array() < static_cast<int>(count)).all();
}

template <class Map> SparseMatrix derivativeOf(const Map& map, ConstVectorView input, Index size) {
    const Guard guard(map);
    SparseMatrix answer = guard([&] { return map.derivative(input); });
    guard.expect("rows of its derivative", answer.rows(), size);
    guard.expect("columns of its derivative", answer.cols(), input.size());
    return answer;
}

class WatchedSensitivity final : public Sensitivity {
public:
    WatchedSensitivity(std::shared_ptr<Sensitivity> inner, Index rows) : inner_(std::move(inner)), rows_(rows) {}

    std::shared_ptr<const Jacobian> jacobian(const Point& point) override {
        const Guard guard(*inner_);
        return guard.watch(guard([&] { return inner_->jacobian(point); }), rows_, point.directions.cols());
    }

private:
    std::shared_ptr<Sensitivity> inner_;
    Index rows_;
};

} // namespace

void declarations(const ForwardModel& model) {
    const Guard guard(model);
    const Channels& channels = guard([&]() -> const Channels& { return model.channels(); });
    if (channels.size() == 0) throw guard.fault("has no channels.");
    guard.expect("columns of labels", channels.labels.cols(), std::ssize(channels.columns));
    if (!channels.labels.allFinite()) throw guard.fault("has a channel whose label is not finite.");
    for (const Block& block : guard([&]() -> const Layout& { return model.parameters(); }).blocks()) {
        if (block.size() == 0 || (block.start.allFinite() && std::isnormal(block.scale))) continue;
        throw guard.fault(fmt::format("needs a finite start and a scale other than 0 for \"{}\".", block.name));
    }
}

std::shared_ptr<const Solution> solve(const ForwardModel& model, ConstVectorView parameters) {
    if (!parameters.allFinite()) throw Infeasible("a parameter is not finite.");
    const Guard guard(model);
    std::shared_ptr<const Solution> solution = guard([&] { return model.solve(parameters); });
    guard.expect("values", solution ? solution->data.size() : 0, model.channels().size());
    for (Index i = 0; i < solution->data.size(); ++i) {
        if (solution->data.row(i).allFinite()) continue;
        throw Infeasible(fmt::format("{} gave NaN or infinity in channel {}.", guard.name(), i + 1));
    }
    return solution;
}

Mesh mesh(const MeshSource& source, const MeshRequest& request) {
    const Guard guard(source);
    Mesh made = guard([&] { return source.mesh(request); });
    const auto require = [&](bool holds, const std::string& flaw) {
        if (!holds) throw guard.fault("gave " + flaw + ".");
    };
    require(made.dimension() == 2 || made.dimension() == 3, "nodes that have neither 2 nor 3 coordinates");
    require(made.nodes.allFinite(), "a node that is not finite");
    require(made.cellCount() > 0, "no cells");
    require(made.cells.rows() == 4 || made.cells.rows() == made.dimension() + 1, "cells of an unknown shape");
    require(countsBelow(made.cells, made.nodeCount()), "a cell with a node that does not exist");
    guard.expect("regions of cells", std::ssize(made.regions), made.cellCount());
    require(countsBelow(IndexMatrix::Map(made.regions.data(), made.cellCount(), 1), std::ssize(made.regionNames)),
            "a cell in a region that has no name");
    for (const auto& [name, faces] : made.boundaries)
        require(countsBelow(faces, made.nodeCount()), "the boundary \"" + name + "\" a node that does not exist");
    if (!made.inclusions.empty()) guard.expect("inclusions of cells", std::ssize(made.inclusions), made.cellCount());
    return made;
}

Penalty penalty(const Regularizer& regularizer, ConstVectorView deviation) {
    const Guard guard(regularizer);
    Penalty answer = guard([&] { return regularizer.evaluate(deviation); });
    guard.expect("entries of the gradient", answer.gradient.size(), deviation.size());
    guard.expect("rows of the curvature", answer.curvature.rows(), deviation.size());
    guard.expect("columns of the curvature", answer.curvature.cols(), deviation.size());
    answer.curvature.makeCompressed();
    const bool sound = !std::isnan(answer.value) && !answer.gradient.hasNaN() && !answer.curvature.coeffs().hasNaN();
    if (!sound && std::isfinite(deviation.squaredNorm())) throw guard.fault("gave NaN in its penalty.");
    return answer;
}

std::shared_ptr<Sensitivity> sensitivity(std::shared_ptr<Sensitivity> inner, const ForwardModel& model) {
    const Channels& channels = model.channels();
    return std::make_shared<WatchedSensitivity>(std::move(inner), (channels.complex ? 2 : 1) * channels.size());
}

Vector values(const Parametrization& parametrization, ConstVectorView unknowns, Index size) {
    const Guard guard(parametrization);
    Vector answer = guard([&] { return parametrization.values(unknowns); });
    guard.expect("values", answer.size(), size);
    if (answer.hasNaN() && unknowns.allFinite()) throw Infeasible(guard.name() + " gave NaN.");
    return answer;
}

SparseMatrix derivative(const Parametrization& parametrization, ConstVectorView unknowns, Index size) {
    return derivativeOf(parametrization, unknowns, size);
}

Vector fit(const Parametrization& parametrization, ConstVectorView values, Index size) {
    const Guard guard(parametrization);
    Vector answer = guard([&] { return parametrization.fit(values); });
    guard.expect("unknowns", answer.size(), size);
    return answer;
}

Vector apply(const Transform& transform, ConstVectorView data) {
    const Guard guard(transform);
    Vector answer = guard([&] { return transform.apply(data); });
    if (2 * answer.size() != data.size()) guard.expect("values", answer.size(), data.size());
    return answer;
}

SparseMatrix derivative(const Transform& transform, ConstVectorView data, Index size) {
    return derivativeOf(transform, data, size);
}

} // namespace lenz::checked
