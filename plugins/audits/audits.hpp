#pragma once

#include <lenz/audit.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/statistics.hpp>

namespace lenz::audits {

/// Measured over predicted values, in the rows for which the model predicts more than rounding.
struct Ratios {
    explicit Ratios(const Audit::Subject& subject);

    /// Whether there are enough to judge by.
    [[nodiscard]] bool telling() const { return rows.size() >= 12; }

    std::vector<Index> rows;
    Vector measured;  ///< The logarithm of each modulus.
    Vector predicted; ///< Likewise.
    Vector signs;     ///< 1 if the two point the same way, and otherwise −1.
};

void declareAgreement(Registrar& registrar);
void declareDeadSensors(Registrar& registrar);
void declareReciprocity(Registrar& registrar);

} // namespace lenz::audits
