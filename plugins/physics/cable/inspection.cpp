#include "inspection.hpp"

namespace lenz::cable {
namespace {

/// Less than this fraction of the section is round-off.
constexpr double leastLoss = 1e-9;

/// The centre (a + b)/2 of each ring.
std::vector<double> centres(const Vector& edges) {
    std::vector<double> result;
    for (Index i = 0; i < edges.size(); i += 2) result.push_back((edges[i] + edges[i + 1]) / 2);
    return result;
}

/// Their standard errors, given the covariance factor of the edges' squares. None exceeds the cable's radius.
std::vector<double> centreErrors(const Vector& edges, const Matrix& squares, double radius) {
    // dr = d(r²)/2r, but an edge on the axis moves by only the root of d(r²).
    const auto edgeFactor = [&](Index i) -> Vector {
        const double reach = std::max(2 * edges[i], std::sqrt(squares.row(i).norm()));
        return reach > 0 ? Vector(squares.row(i) / reach) : Vector::Zero(squares.cols());
    };
    std::vector<double> result;
    for (Index i = 0; i < edges.size(); i += 2) {
        result.push_back(std::min(radius, (edgeFactor(i) + edgeFactor(i + 1)).norm() / 2));
    }
    return result;
}

} // namespace

std::vector<Option> Inspection::options() {
    return {
        option::integer("wires", "How many the intact cable has, to count the missing ones.").atLeast(1).optional(),
        option::number("significance", "", "The standard errors that a loss must exceed to count as damage.")
            .positive()
            .byDefault(3),
        option::number("allowance", "", "A cable is intact only if a loss of this part of its section is ruled out.")
            .between(0, 1)
            .byDefault(0.02)};
}

Inspection::Inspection(const Options& model)
    : radius_(model["radius"].number()), wires_(model["wires"].numberOr(0)),
      significance_(model["significance"].number()), allowance_(model["allowance"].number()) {}

std::string Inspection::verdict(double lost, double error) const {
    if (lost > significance_ * error + leastLoss) return "damaged";
    return lost + significance_ * error <= allowance_ + leastLoss ? "intact" : "inconclusive";
}

Quantities Inspection::report(const Rings& rings, const std::optional<Matrix>& covarianceFactor) const {
    // The lost part of the section is Σ (b² − a²)/c².
    Vector weights(rings.edges.size());
    for (Index i = 0; i < weights.size(); ++i) weights[i] = (i % 2 == 0 ? -1 : 1) / (radius_ * radius_);
    const double lost = std::max(0.0, weights.dot(rings.edges.cwiseAbs2()));
    const Matrix squares =
        covarianceFactor ? Matrix(rings.slopes * *covarianceFactor) : Matrix::Zero(weights.size(), 1);
    const double error = Vector(squares.transpose() * weights).norm();

    Quantities result;
    const auto add = [&](const std::string& name, const auto& value, const auto& deviation, const char* unit) {
        result.push_back({name, value, unit});
        if (covarianceFactor) result.push_back({name + "_standard_error", deviation, unit});
    };
    const std::string found = verdict(lost, error);
    if (covarianceFactor) result = {{"verdict", found}, {"significant", found == "damaged"}};
    if (wires_ > 0) add("missing_wires", wires_ * lost, wires_ * error, "");
    add("lost_section", lost, error, "");
    if (found == "damaged") {
        add("ring_radius", centres(rings.edges), centreErrors(rings.edges, squares, radius_), "m");
    }
    return result;
}

} // namespace lenz::cable
