#include "skin.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/boundary_layers.hpp>

#include <fmt/core.h>

#include <set>

namespace lenz::induction {
namespace {

/// The thickness, in skin depths, at which a cell gives the surface impedance to about 1%.
double resolvingThickness(int order) { return order == 2 ? 1 : 0.4; }

} // namespace

Mesh withSkinLayers(Mesh mesh, const Materials& materials, double angularFrequency, int order) {
    std::vector<double> depths(mesh.cellCount());
    for (Index cell = 0; cell < mesh.cellCount(); ++cell) depths[cell] = materials.skinDepth(cell, angularFrequency);
    for (const double depth : std::set(depths.begin(), depths.end())) {
        if (std::isinf(depth)) continue;
        std::vector<bool> body(mesh.cellCount());
        for (std::size_t cell = 0; cell < depths.size(); ++cell) body[cell] = depths[cell] == depth;
        addBoundaryLayers(mesh, body, resolvingThickness(order) * depth);
    }
    return mesh;
}

void checkSkins(const Mesh& mesh, const std::vector<Face>& meshFaces, const Materials& materials,
                double angularFrequency, int order) {
    double area = 0;
    double unresolved = 0;
    double thinnest = std::numeric_limits<double>::infinity();
    for (const Face& face : meshFaces) {
        if (face.second < 0) continue;
        const auto depthIn = [&](int cell) { return materials.skinDepth(cell, angularFrequency); };
        const int inner = depthIn(face.first) < depthIn(face.second) ? face.first : face.second;
        const double depth = depthIn(inner);
        if (2 * depth >= depthIn(face.first + face.second - inner)) continue;
        const double own = measure(faceCorners(mesh, face));
        area += own;
        if (3 * measure(cellCorners(mesh, inner)) / own < 2.5 * resolvingThickness(order) * depth) continue;
        unresolved += own;
        thinnest = std::min(thinnest, depth);
    }
    if (unresolved <= 0.2 * area) return;
    logWarning(fmt::format("the mesh cannot resolve the skin, down to {:.2g} m deep, on {:.0f}% of the conductors' "
                           "surface, so the losses are inaccurate. Use smaller cells there, or a mesh that follows "
                           "the conductors, with \"boundary_layers\".",
                           thinnest, 100 * unresolved / area));
}

} // namespace lenz::induction
