#include <lenz/parametrization.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/phases.hpp>

#include <algorithm>
#include <optional>

namespace lenz {
namespace {

/// The part of the interval [low, high] that lies below `edge`, and its slope by the edge.
/// An edge on the line between two cells moves in the upper one, and at the end of the field in the last.
std::pair<double, double> partBelow(double edge, double low, double high) {
    const bool inside = low <= edge && (edge < high || high == 1);
    return {std::clamp((edge - low) / (high - low), 0.0, 1.0), inside ? 1 / (high - low) : 0};
}

/// The largest of `amounts` and those joined to it that reach a tenth of it; the others become zero.
Vector strongestPatch(const Field& field, const Vector& amounts) {
    Index peak = 0;
    const double threshold = amounts.maxCoeff(&peak) / 10;
    Vector patch = amounts[peak] * Vector::Unit(amounts.size(), peak);
    for (bool grown = threshold > 0; grown;) {
        grown = false;
        for (const Field::Link& link : field.links) {
            for (const auto& [from, to] : {std::pair(link.first, link.second), std::pair(link.second, link.first)}) {
                if (patch[from] == 0 || patch[to] > 0 || amounts[to] < threshold) continue;
                patch[to] = amounts[to];
                grown = true;
            }
        }
    }
    return patch;
}

/// The background, with one value inside a rectangle. A cell that an edge cuts holds the mean by area.
///
/// Lengths are fractions of the field's sides. A free axis has the two edges as unknowns. An anchored axis has one,
/// the depth: from the low face if positive, and from the high face if negative.
class BoxInField final : public Parametrization {
public:
    BoxInField(const Options& options, const Context& context) : block_(context.block) {
        if (!block_.field || hasSimplices(*block_.field->mesh)) {
            throw Unsupported("it needs a field on rectangles, and \"" + block_.name + "\" is none.");
        }
        const Field& field = *block_.field;
        const double value =
            options["value"].given() ? valueWithinBounds(options["value"], block_) : block_.lower.maxCoeff();
        if (!std::isfinite(value)) throw options["value"].error("is required: the model gives no lower bound.");
        contrast_ = value - block_.start.array();
        if (contrast_.isZero(0)) throw options["value"].error("must differ from the background.");
        if (options["anchor"].given()) {
            const std::vector<std::string> axes(field.axes.begin(), field.axes.begin() + 2);
            const std::string name = options["anchor"].text();
            anchor_ = std::ranges::find(axes, name) - axes.begin();
            if (anchor_ == 2) throw options["anchor"].error("is no axis of the field. " + suggest(name, axes));
        }

        low_ = high_ = Matrix(2, block_.size());
        for (Index i = 0; i < block_.size(); ++i) {
            const Corners corners = cellCorners(*field.mesh, field.cells[i]);
            low_.col(i) = corners.rowwise().minCoeff();
            high_.col(i) = corners.rowwise().maxCoeff();
        }
        const Vector origin = low_.rowwise().minCoeff();
        const Vector sides = high_.rowwise().maxCoeff() - origin;
        for (Matrix* corners : {&low_, &high_})
            *corners = (corners->colwise() - origin).array().colwise() / sides.array();
    }

    Block unknowns() const override {
        const Vector empty = unknownsOf({0.5, 0.5}, {0, 0});
        Vector lower = Vector::Zero(empty.size());
        if (anchor_) lower[firstUnknown(*anchor_)] = -1;
        return {.start = empty, .lower = lower, .upper = Vector::Ones(empty.size())};
    }

    Vector values(ConstVectorView unknowns) const override {
        const Vector fractions = cover(unknowns, 0).fractions.cwiseProduct(cover(unknowns, 1).fractions);
        return block_.start + fractions.cwiseProduct(contrast_);
    }

    SparseMatrix derivative(ConstVectorView unknowns) const override {
        const Cover x = cover(unknowns, 0);
        const Cover y = cover(unknowns, 1);
        const Matrix slopes = y.fractions.asDiagonal() * x.slopes + x.fractions.asDiagonal() * y.slopes;
        return Matrix(contrast_.asDiagonal() * slopes).sparseView();
    }

    /// The box with the area and the centroid of the strongest anomaly.
    Vector fit(ConstVectorView values) const override {
        const Vector amounts = (contrast_.array() != 0).select((values - block_.start).cwiseQuotient(contrast_), 0);
        const Matrix sides = high_ - low_;
        const Vector areas = strongestPatch(*block_.field, amounts.cwiseMax(0).cwiseMin(1))
                                 .cwiseProduct(sides.colwise().prod().transpose());
        const double area = areas.sum();
        if (area == 0) return unknownsOf({0.5, 0.5}, {0.2, 0.2});

        const Matrix centres = (low_ + high_) / 2;
        const Eigen::Vector2d centroid = centres * areas / area;
        // A box of side s has the variance s²/12. Images are blurred, so that decides only its proportions.
        const Matrix squares = 12 * (centres.colwise() - centroid).cwiseAbs2() + sides.cwiseAbs2();
        Eigen::Vector2d size = (squares * areas).cwiseSqrt();
        size *= std::sqrt(area / size.prod());
        if (anchor_) {
            size[*anchor_] = 1 - std::abs(2 * centroid[*anchor_] - 1);
            size[1 - *anchor_] = area / size[*anchor_];
        }
        return unknownsOf(centroid, size);
    }

private:
    /// How much of each cell the box covers along one axis, and the derivative of that by the unknowns.
    struct Cover {
        Vector fractions;
        Matrix slopes;
    };

    Index firstUnknown(Index axis) const { return axis * (anchor_ == 0 ? 1 : 2); }

    Vector unknownsOf(const Eigen::Vector2d& centre, const Eigen::Vector2d& size) const {
        Vector unknowns(anchor_ ? 3 : 4);
        for (Index axis = 0; axis < 2; ++axis) {
            if (axis == anchor_) {
                unknowns[firstUnknown(axis)] = std::copysign(size[axis], 0.5 - centre[axis]);
            } else {
                unknowns.segment(firstUnknown(axis), 2) << centre[axis] - size[axis] / 2, centre[axis] + size[axis] / 2;
            }
        }
        return unknowns;
    }

    Cover cover(ConstVectorView unknowns, Index axis) const {
        Cover result{Vector::Zero(block_.size()), Matrix::Zero(block_.size(), unknowns.size())};
        const Index first = firstUnknown(axis);
        const auto addEdge = [&](double sign, Index unknown, double offset) {
            for (Index i = 0; i < block_.size(); ++i) {
                const auto [part, slope] = partBelow(offset + unknowns[unknown], low_(axis, i), high_(axis, i));
                result.fractions[i] += sign * part;
                result.slopes(i, unknown) = sign * slope;
            }
        };
        if (axis != anchor_) {
            if (unknowns[first] > unknowns[first + 1]) throw Infeasible("the edges of the box have crossed.");
            addEdge(1, first + 1, 0);
            addEdge(-1, first, 0);
        } else if (unknowns[first] >= 0) {
            addEdge(1, first, 0);
        } else {
            result.fractions.setOnes();
            addEdge(-1, first, 1);
        }
        return result;
    }

    Block block_;
    Vector contrast_; ///< The value inside, less the background.
    std::optional<Index> anchor_;
    Matrix low_; ///< The corners of each cell.
    Matrix high_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Parametrization, BoxInField>(
        "box", "One rectangle of a known value in the background of a field on a grid.",
        {option::number("value", "", "Inside the box, in the field's unit; by default, its lower bound.").optional(),
         option::text("anchor", "An axis at one of whose ends the box is open, like a groove. The fit finds which end.")
             .optional()});
}

} // namespace lenz
