#include "grid_images.hpp"

#include <lenz/metric.hpp>

#include <algorithm>

namespace lenz::metrics {
namespace {

class ImageError final : public Metric {
public:
    Quantities score(const State& result, const State& truth) const override {
        const std::optional<GridImages> images = onGrid(result, truth);
        if (!images || images->wanted.isZero(0)) return {};
        const Vector& found = images->found;
        const Vector& wanted = images->wanted;
        Quantities scores{{"relative_error", (found - wanted).norm() / wanted.norm()}};
        if (found.minCoeff() < found.maxCoeff() && wanted.minCoeff() < wanted.maxCoeff()) {
            const Vector a = found.array() - found.mean();
            const Vector b = wanted.array() - wanted.mean();
            scores.push_back({"correlation", a.dot(b) / (a.norm() * b.norm())});
        }
        return scores;
    }
};

/// Each block counts in units of its typical size.
class ValueError final : public Metric {
public:
    Quantities score(const State& result, const State& truth) const override {
        if (result.imageBlock()) return {};
        const std::vector<Block>& known = truth.layout.blocks();
        double error = 0;
        double size = 0;
        for (std::size_t b = 0; b < result.layout.blocks().size(); ++b) {
            const Block& block = result.layout.blocks()[b];
            if (block.role != Role::Image) continue;
            const auto twin = std::ranges::find(known, block.name, &Block::name);
            if (twin == known.end() || twin->size() != block.size()) return {};
            const Vector wanted = truth.layout.part(truth.parameters, twin - known.begin());
            error += ((result.layout.part(result.parameters, b) - wanted) / block.scale).squaredNorm();
            size += (wanted / block.scale).squaredNorm();
        }
        if (size == 0) return {};
        return {{"relative_error", std::sqrt(error / size)}};
    }
};

} // namespace

void declareErrors(Registrar& registrar) {
    registrar
        .add<Metric, ImageError>("image-error", "The relative error of an image, and its correlation with the truth.")
        .priority = 10;
    registrar.add<Metric, ValueError>("value-error", "The relative error of plain values.").priority = 9;
}

} // namespace lenz::metrics
