#pragma once

#include "ledger.hpp"
#include "site.hpp"

#include <lenz/jacobian.hpp>
#include <lenz/regularizer.hpp>

// A failure names the parameter and the row that are most wrong.

namespace lenz::conformance {

/// f(x + h v) − f(x) − h · slope(v) must fall as h². `function` is the one that the site was made with.
void checkTaylor(Ledger& ledger, const std::string& name, const Site& site, const Function& function,
                 const Function& slope, const RowName& rowName);

/// wᵀ(J v) = (Jᵀw)ᵀv, and the dense matrix gives the same J v.
void checkProducts(Ledger& ledger, const Site& site, const Jacobian& jacobian, const RowName& rowName);

/// The gradient, the curvature, repeatability and threads, near `centre`.
void checkPenalty(Ledger& ledger, const Layout& unknowns, const Vector& centre,
                  const std::function<Penalty(const Vector&)>& penalty);

} // namespace lenz::conformance
