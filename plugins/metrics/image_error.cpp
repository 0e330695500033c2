#include <lenz/plugin.hpp>
#include <lenz/results.hpp>
#include <lenz/sdk/locator.hpp>

namespace lenz {
namespace {

/// Compares two images at the points of a regular grid, so that neither mesh has a say.
class ImageError final : public Metric {
public:
    Quantities score(const State& result, const State& truth) const override {
        const std::optional<std::size_t> found = result.imageBlock();
        const std::optional<std::size_t> wanted = truth.imageBlock();
        if (!found || !wanted) return {};
        const Block& foundBlock = result.layout.blocks()[*found];
        const Block& wantedBlock = truth.layout.blocks()[*wanted];
        const Index dimension = foundBlock.field->points.rows();
        if (foundBlock.name != wantedBlock.name || dimension != wantedBlock.field->points.rows()) return {};

        const Locator inResult(*foundBlock.field);
        const Locator inTruth(*wantedBlock.field);
        const int side = dimension == 2 ? 160 : 32;
        const int slices = dimension == 2 ? 1 : side;
        std::vector<Index> resultSamples;
        std::vector<Index> truthSamples;
        for (int slice = 0; slice < slices; ++slice) {
            Point low = inResult.lowest();
            Point high = inResult.highest();
            if (dimension == 3) low[2] = high[2] = std::lerp(low[2], high[2], (slice + 0.5) / slices);
            const IndexMatrix a = inResult.raster(low, high, side, side);
            const IndexMatrix b = inTruth.raster(low, high, side, side);
            for (Index i = 0; i < a.size(); ++i) {
                if (a(i) < 0 || b(i) < 0) continue;
                resultSamples.push_back(result.layout.offset(*found) + a(i));
                truthSamples.push_back(truth.layout.offset(*wanted) + b(i));
            }
        }
        if (resultSamples.empty()) return {};
        return compare(result.parameters(resultSamples), truth.parameters(truthSamples));
    }

private:
    static Quantities compare(const Vector& found, const Vector& wanted) {
        Quantities scores{{"relative_error", (found - wanted).norm() / wanted.norm()}};
        if (found.minCoeff() < found.maxCoeff() && wanted.minCoeff() < wanted.maxCoeff()) {
            const Vector a = found.array() - found.mean();
            const Vector b = wanted.array() - wanted.mean();
            scores.push_back({"correlation", a.dot(b) / (a.norm() * b.norm())});
        }
        return scores;
    }
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar
        .add<Metric, ImageError>("image-error", "The relative error of an image, and its correlation with the truth.")
        .priority = 10;
}

} // namespace lenz
