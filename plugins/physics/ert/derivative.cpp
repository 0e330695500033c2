#include "solution.hpp"

namespace lenz::ert {

template <class Scalar> std::shared_ptr<const Jacobian> Model::derivativeOf(const Solution& solution) const {
    const auto& own = dynamic_cast<const Potentials<Scalar>&>(solution);
    const SparseMatrix ofTerms = coefficients_.derivative(own.parameters);
    const auto ofBody = [&](const ComplexMatrix& patterns, const std::vector<MatrixSum::Pair>& pairs) {
        return product(system_.matrix.responseDerivative(own.of(patterns), pairs), ofTerms);
    };
    const Index parts = complexSolver_ ? 2 : 1;
    if (instrument_) return instrument_->derivative(own.resistances, own.parameters, parts == 2, ofBody);

    const SparseMatrix single = sparseDiagonal(setup_.factors) * responses_.mixing;
    Entries entries;
    for (Index part = 0; part < parts; ++part) appendBlock(entries, single, part * single.rows(), part * single.cols());
    const SparseMatrix mixing = sparseMatrix(parts * single.rows(), parts * single.cols(), entries);
    const Index driven = system_.ports.cols();
    if (responses_.patterns.cols() > driven + 1) {
        if (auto dipoles = responses_.asDipoles(driven); !dipoles.empty())
            return product(mixing,
                           product(system_.matrix.dipoleDerivative(own.byElectrode, std::move(dipoles)), ofTerms));
    }
    return product(mixing, ofBody(responses_.patterns, responses_.pairs));
}

std::shared_ptr<const Jacobian> Model::derivative(const std::shared_ptr<const Solution>& solution) const {
    return realSolver_ ? derivativeOf<double>(*solution) : derivativeOf<Complex>(*solution);
}

} // namespace lenz::ert
