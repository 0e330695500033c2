// A long conducting bar fills the bore of an iron yoke. A strip of winding on the rim carries a current along the bar,
// which returns it in eddy currents, and every strip picks up a voltage. With A the vector potential over μ₀:
//
//     −∇²A + iωμ₀σ A = 0 in the bar,    ∂A/∂n = 1 / width under the driven strip, and 0 elsewhere on the iron.
//
// The impedance for each metre of length is iωμ₀ times the mean of A over the sensing strip.

#include <lenz/capabilities.hpp>
#include <lenz/reciprocity.hpp>
#include <lenz/registry.hpp>
#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/lagrange.hpp>
#include <lenz/sdk/materials.hpp>
#include <lenz/sdk/matrix_sum.hpp>
#include <lenz/solver.hpp>

namespace {

using namespace lenz;

std::vector<Option> properties() { return {option::number("conductivity", "S/m", "Of the metal.").positive()}; }

/// A column for each of the mesh's "electrodes": the weights that give the mean over that strip.
Matrix stripMeans(const Mesh& mesh, const LagrangeSpace& space) {
    Matrix means(space.size(), 0);
    while (true) {
        const auto strip = mesh.boundaries.find("electrode" + std::to_string(means.cols() + 1));
        if (strip == mesh.boundaries.end() || strip->second.rows() != 2) return means;
        const IndexMatrix freedoms = space.freedoms(strip->second);
        Vector weights = Vector::Zero(space.size());
        for (Index face = 0; face < freedoms.cols(); ++face)
            weights(freedoms.col(face)) += space.mass(mesh.nodes(Eigen::all, strip->second.col(face))).rowwise().sum();
        means.conservativeResize(Eigen::NoChange, means.cols() + 1);
        means.rightCols(1) = weights / weights.sum();
    }
}

/// The matrix is Σ cₖ Aₖ: each cell's mass times its iωμ₀σ, and last the whole stiffness times 1.
MatrixSum assemble(const Mesh& mesh, const LagrangeSpace& space) {
    const IndexMatrix freedoms = space.freedoms(mesh.cells);
    MatrixSum sum(space.size());
    for (Index cell = 0; cell < mesh.cellCount(); ++cell) {
        sum.add(freedoms.col(cell), space.mass(cellCorners(mesh, cell)));
        sum.endTerm();
    }
    for (Index cell = 0; cell < mesh.cellCount(); ++cell)
        sum.add(freedoms.col(cell), space.stiffness(cellCorners(mesh, cell)));
    sum.endTerm();
    sum.finish();
    return sum;
}

class Yoke final : public ForwardModel, public Differentiable, public Reciprocal {
public:
    Yoke(const Options& options, const Context& context)
        : factor_(0, 2 * std::numbers::pi * options["frequency"].number() * vacuumPermeability),
          solver_(context.registry.create<LinearSolver<Complex>>({})) {
        const std::shared_ptr<const Mesh> mesh = context.mesh({});
        const LagrangeSpace space(*mesh, 2);
        strips_ = stripMeans(*mesh, space).cast<Complex>();
        if (strips_.cols() == 0) throw Unsupported("it needs a 2D mesh with electrodes of some width, as its strips.");
        matrix_ = assemble(*mesh, space);

        const CellMaterials materials(*mesh, options["materials"], context.inclusions(), properties());
        const Vector conductivity = materials.property("conductivity", 0).real();
        parameters_.add({.name = "conductivity",
                         .unit = "S/m",
                         .start = conductivity,
                         .lower = Vector::Zero(conductivity.size()),
                         .scale = conductivity.maxCoeff(),
                         .parametrization = "log",
                         .field = std::make_shared<const Field>(cellField(mesh))});

        const int count = static_cast<int>(strips_.cols());
        channels_ = {.columns = {"drive", "sense"},
                     .labels = Matrix(count * count, 2),
                     .complex = true,
                     .quantity = "impedance",
                     .unit = "Ω/m"};
        for (int i = 0; i < count * count; ++i) {
            const auto [drive, sense] = pairs_.emplace_back(i / count, i % count);
            channels_.labels.row(i) << drive + 1, sense + 1;
        }
    }

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }
    std::vector<Twin> reciprocalsOf(ConstVectorView labels) const override { return {{labels.reverse()}}; }

    std::shared_ptr<const Solution> solve(ConstVectorView conductivity) const override {
        ComplexVector coefficients = ComplexVector::Ones(matrix_.termCount());
        coefficients.head(conductivity.size()) = factor_ * conductivity;
        auto solution = std::make_shared<Potentials>();
        solution->fields = solver_->factorize(matrix_.assemble(coefficients))->solve(strips_);
        solution->data = factor_ * ComplexMatrix(strips_.transpose() * solution->fields).reshaped();
        return solution;
    }

    /// The SDK differentiates by the real and then the imaginary parts of the cₖ. The rest is the chain rule.
    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& solution) const override {
        const Index terms = matrix_.termCount();
        Entries byConductivity;
        for (Index cell = 0; cell < parameters_.size(); ++cell)
            byConductivity.emplace_back(terms + cell, cell, factor_.imag());
        const auto responses = matrix_.responseDerivative(dynamic_cast<const Potentials&>(*solution).fields, pairs_);
        return product(stackedDiagonal(ComplexVector::Constant(channels_.size(), factor_), true),
                       product(responses, sparseMatrix(2 * terms, parameters_.size(), byConductivity)));
    }

private:
    struct Potentials : Solution {
        ComplexMatrix fields; ///< A column for each driven strip.
    };

    Complex factor_; ///< iωμ₀
    std::shared_ptr<const LinearSolver<Complex>> solver_;
    ComplexMatrix strips_;
    MatrixSum matrix_{0};
    std::vector<MatrixSum::Pair> pairs_;
    Layout parameters_;
    Channels channels_;
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<ForwardModel, Yoke>(
        "yoke", "The conductivity of a long bar in an iron yoke, from strips of winding on its rim.",
        {materialsOption(properties()), option::number("frequency", "Hz", "Of the drive.").positive()});
}
