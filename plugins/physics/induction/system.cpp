#include "system.hpp"

#include "splitting.hpp"

#include <lenz/log.hpp>
#include <lenz/sdk/constants.hpp>

#include <fmt/core.h>

namespace lenz::induction {
namespace {

/// A cell's share of D s, as factors and what they multiply.
using CellLoads = std::vector<std::pair<Complex, Matrix>>;

/// An element's matrix times each coil's potential.
Matrix loadsOf(const Discretization& shared, int cell, const NedelecElement::Square& element) {
    const auto freedoms = shared.space.freedoms().col(cell);
    Matrix loads = Matrix::Zero(element.rows(), shared.sources.cols());
    for (Index coil = 0; coil < loads.cols(); ++coil) {
        for (Index j = 0; j < shared.space.element().curlCount(); ++j)
            loads.col(coil) += shared.sources(freedoms[j], coil) * element.col(j);
    }
    return loads;
}

template <class Scalar>
void addLoads(DenseMatrix<Scalar>& loads, const Discretization& shared, int cell, Scalar factor, const Matrix& own) {
    const auto freedoms = shared.space.freedoms().col(cell);
    for (Index coil = 0; coil < loads.cols(); ++coil) {
        for (Index i = 0; i < own.rows(); ++i) loads(freedoms[i], coil) += factor * own(i, coil);
    }
}

} // namespace

/// The part that does not depend on the frequency or the conductivity.
struct System::Magnetostatics {
    SparseMatrix matrix;
    Matrix loads;

    const Factorization<double>& factors(const LinearSolver<double>& solver) const {
        std::call_once(once_, [&] { factors_ = solver.factorize(matrix); });
        return *factors_;
    }

private:
    mutable std::once_flag once_;
    mutable std::unique_ptr<Factorization<double>> factors_;
};

System::System(const Discretization& discretization, std::vector<int> conductingCells)
    : shared_(discretization), conducting_(std::move(conductingCells)),
      numbering_(shared_.space.number(conducting_, shared_.gauge)),
      everyCell_(numbering_.curlCount,
                 numbering_.unknownsOf(shared_.space.freedoms().topRows(shared_.space.element().curlCount()))),
      conductors_(numbering_.size, numbering_.unknownsOf(shared_.space.freedoms()(Eigen::all, conducting_))),
      vacuum_(everyCell_.zero<double>()) {
    const EdgeSpace& space = shared_.space;
    for (int freedom = 0; freedom < space.size(); ++freedom) {
        if (numbering_.unknownOf[freedom] >= 0) freedomOf_.push_back(freedom);
    }
    everyCell_.forEach(
        [&](Index cell) { everyCell_.add(vacuum_, cell, 1.0, space.element().stiffness(space.corners(cell))); });
    logDetail(fmt::format("{} unknowns in {} cells, of which {} conduct", numbering_.size, space.freedoms().cols(),
                          conducting_.size()));
}

std::shared_ptr<const System::Magnetostatics> System::magnetostatics(const Materials& materials) const {
    const auto assemble = [&] {
        auto part = std::make_shared<Magnetostatics>();
        part->matrix = vacuum_;
        part->loads.setZero(shared_.sources.rows(), shared_.sources.cols());
        for (const int cell : shared_.medium.activeCells()) {
            const double contrast = 1 / materials.permeability[cell] - 1;
            if (contrast == 0) continue;
            const NedelecElement::Square stiffness = shared_.space.element().stiffness(shared_.space.corners(cell));
            everyCell_.add(part->matrix, cell, contrast, stiffness);
            addLoads(part->loads, shared_, cell, contrast, loadsOf(shared_, cell, stiffness));
        }
        return part;
    };
    if (shared_.medium.images(&Materials::permeability)) return assemble();
    const std::scoped_lock lock(mutex_);
    if (!unchanging_) unchanging_ = assemble();
    return unchanging_;
}

Sparse<Complex> System::eddyMatrix(const Materials& materials, double omega, ComplexMatrix& loads) const {
    // A trace of conductivity keeps the electric potential defined in empty cells.
    const double largest =
        materials.conductivity.maxCoeff() + omega * vacuumPermittivity * materials.permittivity.maxCoeff();
    const double trace = 1e-10 * (largest > 0 ? largest : 1e-20);
    const Complex induction(0, omega * vacuumPermeability);
    Sparse<Complex> matrix = conductors_.zero<Complex>();
    // Cells may share a freedom that is no unknown, so each keeps its loads until all are done.
    std::vector<CellLoads> cellLoads(conducting_.size());
    conductors_.forEach([&](Index i) {
        const int cell = conducting_[i];
        const auto add = [&](Complex admittivity, const Eigen::Matrix3d& tensor) {
            const NedelecElement::Square mass = shared_.space.element().mass(shared_.space.corners(cell), tensor);
            conductors_.add(matrix, i, induction * admittivity, mass);
            cellLoads[i].emplace_back(induction * admittivity, loadsOf(shared_, cell, mass));
        };
        Complex admittivity(trace, omega * vacuumPermittivity * materials.permittivity[cell]);
        if (shared_.medium.isotropic()) {
            admittivity += materials.conductivity[cell];
        } else {
            add(materials.conductivity[cell], shared_.medium.anisotropy(cell));
        }
        add(admittivity, Eigen::Matrix3d::Identity());
    });
    for (std::size_t i = 0; i < conducting_.size(); ++i) {
        for (const auto& [factor, own] : cellLoads[i]) addLoads(loads, shared_, conducting_[i], factor, own);
    }
    return matrix;
}

/// The eddy currents of a ball of radius R screen about ωμ|ξ|R²/π² of the field, where ξ = σ + iωε. For any body, the
/// integral of (ωμ|ξ|)^(3/2) stands in for that of the ball.
bool System::conductsWeakly(const Materials& materials, double omega) const {
    double sum = 0;
    for (const int cell : conducting_) {
        const Complex admittivity(materials.conductivity[cell],
                                  omega * vacuumPermittivity * materials.permittivity[cell]);
        const double own = measure(shared_.space.corners(cell));
        sum += own * std::pow(omega * vacuumPermeability * materials.permeability[cell] * std::abs(admittivity), 1.5);
    }
    return std::pow(sum * 0.75 / std::numbers::pi, 2.0 / 3) < 0.1 * std::numbers::pi * std::numbers::pi;
}

std::vector<Response> System::solve(const Materials& materials, const std::vector<double>& omegas) const {
    const std::shared_ptr<const Magnetostatics> magnetic = magnetostatics(materials);
    std::vector<Response> responses;
    for (const double omega : omegas) {
        ComplexMatrix loads = magnetic->loads;
        std::optional<ComplexMatrix> unknowns;
        if (conducting_.empty() && shared_.realSolver) {
            unknowns = magnetic->factors(*shared_.realSolver).solve(-magnetic->loads(freedomOf_, Eigen::all));
        } else {
            const Sparse<Complex> eddy = eddyMatrix(materials, omega, loads);
            const ComplexMatrix rightSides = -loads(freedomOf_, Eigen::all);
            if (shared_.gauge == Gauge::TreeEverywhere && conductsWeakly(materials, omega)) {
                unknowns = solveBySplitting(magnetic->factors(*shared_.realSolver), numbering_.curlCount, eddy,
                                            *shared_.complexSolver, rightSides);
            }
            if (!unknowns) {
                Sparse<Complex> whole = magnetic->matrix.cast<Complex>();
                whole.conservativeResize(numbering_.size, numbering_.size);
                unknowns = shared_.complexSolver->factorize(whole + eddy)->solve(rightSides);
            }
        }
        Response& response = responses.emplace_back(ComplexMatrix::Zero(loads.rows(), loads.cols()));
        response.potentials(freedomOf_, Eigen::all) = *unknowns;
        response.inductances = loads.transpose() * (response.potentials + shared_.sources) / -vacuumPermeability;
    }
    return responses;
}

} // namespace lenz::induction
