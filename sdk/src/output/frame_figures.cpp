#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/frame_figures.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz {
namespace {

using Figures = std::vector<std::pair<std::string, double>>;

/// The centre of the samples that have over half of the greatest change, weighted by their excess.
void addCentre(Figures& figures, const char* name, const Field& field, const Vector& change) {
    const Vector weights = (change.array() - change.maxCoeff() / 2).max(0) * field.weights.array();
    const Vector centre = field.points * weights / weights.sum();
    for (Index axis = 0; axis < centre.size(); ++axis)
        figures.emplace_back(fmt::format("{}_{}", name, field.axes.at(axis)), centre[axis]);
}

} // namespace

Figures frameFigures(const MethodResult& method, const Batch::Images& images, Index frame) {
    const auto parameters = images.parameters.col(frame);
    if (parameters.hasNaN()) return {};
    const Layout& layout = method.state.layout;
    Figures figures;
    for (std::size_t b = 0; b < layout.blocks().size(); ++b) {
        const Block& block = layout.blocks()[b];
        const auto values = layout.part(parameters, b);
        if (block.role == Role::Fixed) continue;
        for (Index i = 0; !block.field && i < values.size(); ++i)
            figures.emplace_back(values.size() > 1 ? fmt::format("{}_{}", block.name, i + 1) : block.name, values[i]);
        if (!block.field) continue;
        figures.emplace_back(block.name + "_min", values.minCoeff());
        figures.emplace_back(block.name + "_mean", mean(*block.field, values));
        figures.emplace_back(block.name + "_max", values.maxCoeff());
        if (b != method.state.imageBlock()) continue;
        addCentre(figures, "lower", *block.field, layout.part(method.background, b) - values);
        addCentre(figures, "higher", *block.field, values - layout.part(method.background, b));
    }
    for (const Quantity& figure : images.figures[frame]) {
        const auto* number = std::get_if<double>(&figure.value);
        if (number != nullptr && std::ranges::count(figures, figure.name, &Figures::value_type::first) == 0)
            figures.emplace_back(figure.name, *number);
    }
    return figures;
}

} // namespace lenz
