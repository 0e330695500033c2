#include <lenz/metric.hpp>
#include <lenz/plugin.hpp>
#include <lenz/results.hpp>

namespace {

class Outside final : public lenz::Metric {
public:
    lenz::Quantities score(const lenz::State& /*result*/, const lenz::State& /*truth*/) const override {
        return {{"answer", 42.0}};
    }
};

} // namespace

LENZ_PLUGIN(registrar) { registrar.add<lenz::Metric, Outside>("outside", "From elsewhere."); }
