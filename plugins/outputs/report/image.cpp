#include "image.hpp"

#include "slices.hpp"

#include <lenz/sdk/cells.hpp>

namespace lenz::report {
namespace {

std::vector<Spot> spotsOf(const Axes& axes, const Eigen::Ref<const Matrix>& corners) {
    std::vector<Spot> spots;
    for (const auto& corner : corners.colwise()) spots.push_back(axes.spot(corner[0], corner[1]));
    return spots;
}

void drawCells(Canvas& canvas, const Axes& axes, const Field& field, const Vector& values, const ColourScale& colours) {
    const Mesh& mesh = *field.mesh;
    for (Index i = 0; i < values.size(); ++i) {
        canvas.tile(spotsOf(axes, cellCorners(mesh, field.cells[i])), colours.colourOfSample(values, i));
    }
    for (const Face& face : faces(mesh)) {
        if (face.second >= 0 && mesh.regions[face.first] == mesh.regions[face.second]) continue;
        canvas.line(spotsOf(axes, faceCorners(mesh, face)), {faintInk, 0.8});
    }
}

void drawInclusions(Canvas& canvas, const Axes& axes, const Mesh& truth, const Pen& pen) {
    if (truth.inclusions.empty() || truth.dimension() != 2) return;
    for (const Face& face : faces(truth)) {
        if (face.second < 0 || truth.inclusions[face.first] == truth.inclusions[face.second]) continue;
        canvas.line(spotsOf(axes, faceCorners(truth, face)), pen);
    }
}

/// In white on a darker edge, which shows on any colour and differs from the truth's line.
void drawObjects(Canvas& canvas, const Axes& axes, const std::vector<Object>& objects) {
    for (const Object& object : objects) {
        for (const Matrix& outline : object.outlines) {
            std::vector<Spot> spots = spotsOf(axes, outline);
            spots.push_back(spots.front());
            canvas.line(spots, {faintInk, 2.2});
            canvas.line(spots, {paper, 1.2});
        }
    }
}

/// Boundaries whose names end in a number, such as electrodes. A number that would collide with a lower one is left
/// out.
void drawSensors(Canvas& canvas, const Axes& axes, const Mesh& mesh, bool numbered) {
    std::map<std::pair<std::size_t, std::string>, const IndexMatrix*> sensors;
    for (const auto& [name, boundary] : mesh.boundaries) {
        const std::string number = name.substr(name.find_last_not_of("0123456789") + 1);
        if (!number.empty() && number != name) sensors[{number.size(), number}] = &boundary;
    }
    const Spot middle{(axes.area.left + axes.area.right) / 2, (axes.area.top + axes.area.bottom) / 2};
    std::vector<Spot> taken;
    for (const auto& [number, boundary] : sensors) {
        if (boundary->size() == 1) canvas.dot(spotsOf(axes, mesh.nodes.col((*boundary)(0))).front(), 1.3, ink);
        if (!numbered) continue;
        for (const auto& face : boundary->colwise()) canvas.line(spotsOf(axes, mesh.nodes(Eigen::all, face)), {ink, 3});
        const Point centre = mesh.nodes(Eigen::all, boundary->reshaped()).rowwise().mean();
        const Spot on = axes.spot(centre[0], centre[1]);
        const double outwards = 12 / std::max(1.0, std::hypot(on.x - middle.x, on.y - middle.y));
        const Spot at{on.x + outwards * (on.x - middle.x), on.y + outwards * (on.y - middle.y)};
        if (std::ranges::any_of(taken, [&](Spot other) { return std::hypot(other.x - at.x, other.y - at.y) < 15; }))
            continue;
        canvas.text(at, number.second, {.size = 9.5});
        taken.push_back(at);
    }
}

} // namespace

void drawColourBar(Canvas& canvas, const Rectangle& bar, const ColourScale& colours) {
    constexpr int steps = 128;
    for (int i = 0; i < steps; ++i) {
        const Rectangle step{bar.left, bar.bottom - bar.height() * (i + 1) / steps, bar.right,
                             bar.bottom - bar.height() * i / steps};
        canvas.tile(step.corners(), colours.colour(colours.scale.valueAt((i + 0.5) / steps)));
    }
    const Scale::Ticks ticks = colours.scale.ticks(std::max(4.0, bar.height() / 40));
    double widest = 0;
    for (const auto& [position, label] : ticks.marks) {
        const double at = bar.bottom - position * bar.height();
        canvas.line({{bar.right, at}, {bar.right + 3, at}}, {faintInk, 0.8});
        canvas.text({bar.right + 6, at}, label, {.size = 10, .colour = faintInk, .align = 0});
        widest = std::max(widest, canvas.textWidth(label, {.size = 10}));
    }
    canvas.text({bar.right + widest + 17, (bar.top + bar.bottom) / 2}, ticks.title, {.upright = true});
}

std::string drawImage(const std::string& title, const Field& field, const Vector& values, const ColourScale& colours,
                      const Mesh* truth, const std::vector<Object>& objects) {
    constexpr double side = 340;
    const Mesh& mesh = *field.mesh;
    if (mesh.dimension() == 3) return drawSlices(title, field, values, colours, truth);
    // A vertical section with point electrodes is wide, and has no room for their numbers.
    const bool section =
        field.axes[1] == "z" && !mesh.boundaries.empty() && mesh.boundaries.begin()->second.size() == 1;
    const auto scaleAlong = [&](int axis) {
        const auto coordinates = mesh.nodes.row(axis);
        return Scale{{field.axes[axis], "m"}, coordinates.minCoeff(), coordinates.maxCoeff()}.padded(
            mesh.boundaries.empty() || section ? 0.02 : 0.08);
    };
    Axes axes{{56, 30, 56 + side, 30 + side}, scaleAlong(0), scaleAlong(1)};
    // A very slender section is stretched, or nothing could be seen in it.
    const double aspect = (axes.y.high - axes.y.low) / (axes.x.high - axes.x.low);
    if (section && aspect < 0.6) axes.area.right += side;
    if (aspect < 1) axes.area.bottom = axes.area.top + std::max(aspect * axes.area.width(), 0.45 * side);
    if (aspect > 1 && aspect < 3) axes.equalize();

    Canvas canvas(static_cast<int>(axes.area.right) + 88, static_cast<int>(axes.area.bottom) + 44);
    canvas.text({axes.area.left, 15}, title, {.size = 12, .align = 0, .bold = true});
    axes.draw(canvas, false);
    drawCells(canvas, axes, field, values, colours);
    drawSensors(canvas, axes, mesh, !section);
    drawObjects(canvas, axes, objects);
    if (truth != nullptr) drawInclusions(canvas, axes, *truth, colours.truthPen());
    drawColourBar(canvas, {axes.area.right + 10, axes.area.top + 6, axes.area.right + 22, axes.area.bottom}, colours);
    return canvas.png();
}

} // namespace lenz::report
