#pragma once

#include <lenz/options.hpp>

namespace lenz {

/// What a datum adds to the misfit, in place of the square of its residual r = (predicted − measured) / error.
class Loss {
public:
    static constexpr std::string_view kind = "loss";
    using Context = NoContext;

    struct Cost {
        double value;  ///< ρ(r), which is r² for small r.
        double weight; ///< ρ′(r) / 2r, above 0: how much the datum counts, against one that fits.
    };

    virtual ~Loss() = default;

    /// Safe to call concurrently.
    [[nodiscard]] virtual Cost evaluate(double residual) const = 0;
};

} // namespace lenz
