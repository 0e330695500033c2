#include "moves.hpp"

#include <lenz/sdk/objects.hpp>
#include <lenz/sdk/outline.hpp>
#include <lenz/sdk/statistics.hpp>

#include <algorithm>

namespace lenz::curves {
namespace {

/// The parts whose strength is above a fraction of the image's peak, each cut at a fraction of its own.
std::vector<Label> standingOut(const Field& field, const Vector& strengths) {
    constexpr double ofAll = 0.2;
    constexpr double ofOwn = 0.55;
    const double floor = ofAll * weightedQuantile(strengths.cwiseAbs(), field.weights, 0.998);
    std::vector<Label> labels(strengths.size(), Label::Background);
    for (Index i = 0; i < strengths.size(); ++i) {
        if (std::abs(strengths[i]) > floor) labels[i] = strengths[i] < 0 ? Label::Lower : Label::Higher;
    }
    for (const std::vector<int>& part : connectedParts(field.links, labels)) {
        const double peak = strengths(part).cwiseAbs().maxCoeff();
        for (const int i : part) {
            if (std::abs(strengths[i]) < ofOwn * peak) labels[i] = Label::Background;
        }
    }
    return labels;
}

} // namespace

Curves seeds(const Canvas& canvas, const Vector& image) {
    constexpr std::size_t most = 8;
    const Field& field = *canvas.image().field;
    Vector contrasts(image.size());
    for (Index i = 0; i < image.size(); ++i) contrasts[i] = std::clamp(canvas.contrastOf(image[i], i), -1e3, 1e3);
    contrasts.array() -= weightedQuantile(contrasts, field.weights, 0.5);
    const Vector strengths = contrasts.unaryExpr([&](double contrast) { return canvas.strengthOf(contrast, 0); });

    std::vector<Object> parts = objectsOf(field, standingOut(field, strengths), contrasts);
    std::ranges::sort(parts, std::greater{},
                      [&](const Object& part) { return part.size * std::abs(canvas.strengthOf(part.value, 0)); });
    Curves curves;
    for (const Object& part : parts) {
        const Phase& phase = canvas.phase(part.label);
        const double contrast =
            phase.given ? phase.mean : std::clamp(part.value, phase.lowest, std::max(phase.lowest, phase.highest));
        const double size = part.size / (canvas.radius() * canvas.radius());
        if (!phase.possible() || size < 2 * canvas.spacing() * canvas.spacing() || curves.size() == most) continue;
        const Loop loop =
            Loop(std::ranges::max(part.outlines, {}, signedArea) / canvas.radius()).smoothed(canvas.spacing());
        if (!selfCrossing(loop.vertices())) curves.push_back({loop, part.label, contrast});
    }
    return curves;
}

} // namespace lenz::curves
