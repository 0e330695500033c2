#include "audits.hpp"

namespace lenz::audits {

Ratios::Ratios(const Audit::Subject& subject) {
    constexpr double rounding = 1e-9;
    const double least = rounding * subject.predicted.lpNorm<Eigen::Infinity>();
    for (Index row = 0; row < subject.predicted.size(); ++row) {
        if (std::abs(subject.predicted[row]) > least) rows.push_back(row);
    }
    const ComplexVector found = subject.measured(rows);
    const ComplexVector wanted = subject.predicted(rows);
    const double floor = std::max(rounding * found.lpNorm<Eigen::Infinity>(), std::numeric_limits<double>::min());
    measured = found.cwiseAbs().cwiseMax(floor).array().log();
    predicted = wanted.cwiseAbs().array().log();
    signs = (found.cwiseProduct(wanted.conjugate()).real().array() < 0).select(-1, Vector::Ones(found.size()));
}

} // namespace lenz::audits
