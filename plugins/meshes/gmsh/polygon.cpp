#include "outline.hpp"
#include "sources.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/survey.hpp>

#include <fmt/core.h>

namespace lenz::meshing {
namespace {

class PolygonBody final : public MeshSource {
public:
    PolygonBody(const Options& options, const Context& context)
        : options_(options), electrodes_(options["electrodes"]), context_(context) {
        if (electrodes_["count"].given() && electrodes_["positions"].given())
            throw electrodes_.error(R"(takes a "count" or "positions", not both.)");
    }

    Mesh mesh(const MeshRequest& request) const override {
        const Matrix positions = positionsOf(request);
        if (!options_["outline"].given() && !formsOutline(positions))
            throw options_["outline"].error("is required, unless the electrodes' positions go once round the body.");
        const Outline outline(options_["outline"].given() ? readPolygon(options_["outline"]).vertices : positions);
        std::vector<double> centres = anglesOf(positions, outline);
        const int count = electrodes_["count"].given() ? electrodes_["count"].integer() : 0;
        for (int i = 0; i < count; ++i) centres.push_back(2 * std::numbers::pi * i / count);
        const auto arcs =
            centres.empty() ? std::vector<RimArc>() : arcsAt(centres, electrodes_["width"], outline.radius());
        return outline.mesh(arcs, options_, "edge_size", context_);
    }

private:
    Matrix positionsOf(const MeshRequest& request) const {
        const std::vector<Options> points = electrodes_["positions"].items();
        if (points.empty() && !electrodes_["count"].given() && request.sensors.size() > 0)
            return request.sensors.topRows(2);
        Matrix positions(2, std::ssize(points));
        for (Index i = 0; i < positions.cols(); ++i) positions.col(i) = Eigen::Vector2d(points[i].numbers().data());
        return positions;
    }

    std::vector<double> anglesOf(const Matrix& positions, const Outline& outline) const {
        const Vector spacing = spacings(positions);
        std::vector<double> angles;
        Vector moves(positions.cols());
        for (Index i = 0; i < positions.cols(); ++i) {
            angles.push_back(outline.angleNearest(positions.col(i)));
            moves[i] = (outline.at(angles.back()) - positions.col(i)).norm();
            const double tolerance = electrodes_["snap"].numberOr(spacing[i] / 4) + 1e-9 * outline.radius();
            if (moves[i] <= tolerance) continue;
            throw electrodes_.error(
                fmt::format("electrode {}, at ({:.8g}, {:.8g}), lies {:.3g} m from the outline, and "
                            "\"snap\" allows {:.3g} m. Check the positions' unit and origin.",
                            i + 1, positions(0, i), positions(1, i), moves[i], tolerance));
        }
        if (Index farthest = 0; moves.size() > 0 && moves.maxCoeff(&farthest) > 1e-4 * outline.radius()) {
            logWarning(fmt::format("electrodes moved onto the outline: electrode {} the farthest, by {:.3g} m.",
                                   farthest + 1, moves[farthest]));
        }
        return angles;
    }

    Options options_;
    Options electrodes_;
    MeshContext context_;
};

} // namespace

void declarePolygon(Registrar& registrar) {
    const auto points = [](const char* name, const char* help, int fewest) {
        return option::number(name, "m", help).list(2, 2).list(fewest).optional();
    };
    registrar.add<MeshSource, PolygonBody>(
        "polygon", "A 2D body of any outline, with the region \"domain\" and electrodes anywhere on its rim.",
        {points("outline", "The vertices in order; by default, the electrodes' positions.", 3),
         option::object(
             "electrodes", "By default, points at the positions that the data give.",
             {option::integer("count", "So many, evenly spaced from the first vertex on.").between(2, 1024).optional(),
              points("positions", "Or each one's centre.", 2), widthOption().byDefault(0),
              option::number("snap", "m",
                             "How far one may move onto the outline; by default, a quarter of its spacing.")
                  .atLeast(0)
                  .optional()})
             .withDefaults(),
         option::number("size", "m", "The largest cells' side; by default, 1/80 of the outline's length.")
             .positive()
             .optional(),
         option::number("edge_size", "m",
                        "That at an electrode's edges; by default, 0.01 of its width, or 0.1 of a point's spacing.")
             .positive()
             .optional(),
         option::number("growth", "", "How much the side grows with the distance from an edge.")
             .between(0.05, 2)
             .byDefault(0.5)});
}

} // namespace lenz::meshing
