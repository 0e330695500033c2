#pragma once

#include <lenz/dataset.hpp>
#include <lenz/parameters.hpp>

#include <functional>

namespace lenz {

/// A model's answer. A model derives from it to keep what its derivatives and plots need.
struct Solution {
    virtual ~Solution() = default;

    ComplexVector data; ///< One value for each channel.
};

/// What a model may ask for while it is constructed.
struct ModelContext {
    const Registry& registry;
    /// The measurements, whose channels a model adopts where its options name none. Null if there are none.
    const Dataset* data;
    /// The pipeline's mesh. A model that needs none does not call this.
    std::function<std::shared_ptr<const Mesh>(const MeshRequest&)> mesh;
    /// The inclusions that the model's start values must show: those of the truth when simulating, otherwise absent.
    std::function<Options()> inclusions;
};

/// The physics: from parameters to data. See capabilities.hpp for what a model may offer besides.
/// Construction validates and leaves heavy work to the first solve, so that `lenz check` is quick.
class ForwardModel {
public:
    static constexpr std::string_view kind = "model";
    using Context = ModelContext;

    virtual ~ForwardModel() = default;

    [[nodiscard]] virtual const Layout& parameters() const = 0;

    /// The labels are unique. Measurements are matched to them by label, in any order.
    [[nodiscard]] virtual const Channels& channels() const = 0;

    /// Throws Infeasible where there is no solution. Safe to call concurrently.
    [[nodiscard]] virtual std::shared_ptr<const Solution> solve(ConstVectorView parameters) const = 0;
};

} // namespace lenz
