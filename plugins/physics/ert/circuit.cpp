#include "circuit.hpp"

#include <lenz/sdk/dense.hpp>

namespace lenz::ert {

/// With the leaks y and Q = 1 − y 1ᵀ / Σy, the currents J into the body give the voltages V = Qᵀ R J, and J = Q − y V.
Circuit::Circuit(ComplexMatrix resistances, ConstVectorView leads, ConstVectorView leaks) : totalLeak_(leaks.sum()) {
    const Index count = leaks.size();
    const Vector shares = totalLeak_ > 0 ? Vector(leaks / totalLeak_) : Vector::Unit(count, count - 1);
    const ComplexMatrix feeds = (Matrix::Identity(count, count).colwise() - shares).cast<Complex>();
    resistances.diagonal() += leads;
    const ComplexMatrix response = feeds.transpose() * resistances;

    currents_.setZero(count, count + 1);
    currents_.leftCols(count) =
        solveSquareComplex(ComplexMatrix::Identity(count, count) + leaks.asDiagonal() * response, feeds);
    voltages_ = response * currents_;
    voltages_.col(count).setOnes();
}

Circuit::State Circuit::fed(int source, int sink) const {
    const Complex own = voltages_(sink, sink);
    const Complex lift = (own - voltages_(sink, source)) / (1.0 + totalLeak_ * own);
    return {{{source, 1}, {sink, totalLeak_ * lift - 1.0}, {static_cast<int>(voltages_.rows()), lift}}};
}

Complex Circuit::voltage(const State& state, int lead) const {
    Complex sum = 0;
    for (const auto& [basic, amount] : state) sum += amount * voltages_(lead, basic);
    return sum;
}

} // namespace lenz::ert
