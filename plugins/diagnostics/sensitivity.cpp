#include <lenz/diagnostic.hpp>
#include <lenz/plugin.hpp>
#include <lenz/sdk/dense.hpp>

#include <fmt/format.h>

// What the model's own Jacobian says, before any transform or weighting.

namespace lenz {
namespace {

/// The Jacobian by each image block in turn.
class ModelDiagnostic : public Diagnostic {
public:
    explicit ModelDiagnostic(const Context& context)
        : model_(context.model), exact_(dynamic_cast<const Differentiable*>(&model_)) {
        if (exact_ == nullptr) throw Unsupported("the model has no exact derivative.");
    }

    void examine(const Iterate& point, double /*weight*/, State& state) const final {
        const Layout& layout = model_.parameters();
        const Matrix jacobian = exact_->derivative(point.solution)->dense();
        for (std::size_t b = 0; b < layout.blocks().size(); ++b) {
            const Block& block = layout.blocks()[b];
            if (block.role == Role::Image && block.size() > 0)
                describe(block, jacobian.middleCols(layout.offset(b), block.size()), state);
        }
    }

protected:
    const Channels& channels() const { return model_.channels(); }

private:
    virtual void describe(const Block& block, const Matrix& jacobian, State& state) const = 0;

    const ForwardModel& model_;
    const Differentiable* exact_;
};

class SensitivityMaps final : public ModelDiagnostic {
public:
    SensitivityMaps(const Options& options, const Context& context) : ModelDiagnostic(context) {
        const auto isImage = [](const Block& block) { return block.field && block.role == Role::Image; };
        if (std::ranges::none_of(context.model.parameters().blocks(), isImage))
            throw Unsupported("the model has no image.");
        for (const Options& labels : options["channels"].items()) rows_.push_back(rowOf(labels));
    }

private:
    Index rowOf(const Options& labels) const {
        const std::vector<double> wanted = labels.numbers();
        const auto near = [](double a, double b) { return std::abs(a - b) <= 1e-9 * std::abs(b); };
        for (Index row = 0; row < channels().size(); ++row) {
            if (std::ranges::equal(wanted, Vector(channels().labels.row(row)), near)) return row;
        }
        throw labels.error(fmt::format("the model has no channel with {} = {}.", fmt::join(channels().columns, ","),
                                       fmt::join(wanted, ",")));
    }

    void describe(const Block& block, const Matrix& jacobian, State& state) const override {
        if (!block.field) return;
        const std::string unit =
            fmt::format("{} per {}{}", channels().unit.empty() ? "1" : channels().unit,
                        block.unit.empty() ? "" : block.unit + " and ", block.field->points.rows() == 3 ? "m³" : "m²");
        const auto add = [&](const std::string& suffix, const Vector& values) {
            state.maps.push_back({fmt::format("sensitivity_{}{}", block.name, suffix), unit, block.field,
                                  values.cwiseQuotient(block.field->weights)});
        };
        if (rows_.empty()) add("", jacobian.colwise().norm());
        for (const Index row : rows_) {
            const Vector labels = channels().labels.row(row);
            const std::string suffix = fmt::format("_{}", fmt::join(labels.begin(), labels.end(), "_"));
            add(channels().complex ? suffix + "_re" : suffix, jacobian.row(row));
            if (channels().complex) add(suffix + "_im", jacobian.row(channels().size() + row));
        }
    }

    std::vector<Index> rows_;
};

class SingularValues final : public ModelDiagnostic {
public:
    SingularValues(const Options& /*options*/, const Context& context) : ModelDiagnostic(context) {}

private:
    void describe(const Block& block, const Matrix& jacobian, State& state) const override {
        // A field is measured by its root mean square, so that the values do not depend on the mesh.
        const Vector shares =
            block.field ? Vector(block.field->weights / block.field->weights.sum()) : Vector::Ones(block.size());
        const Vector values = singularSystem(jacobian * shares.cwiseSqrt().cwiseInverse().asDiagonal()).values;
        const std::string name = "singular_values_" + block.name;
        Series series{.style = Series::Style::Points};
        for (Index i = 0; i < values.size() && values[i] > 1e-16 * values[0]; ++i) {
            series.x.push_back(static_cast<double>(i + 1));
            series.y.push_back(values[i] / values[0]);
        }
        state.plots.push_back({name,
                               "Singular values for the " + block.name,
                               {"number"},
                               {"value over the largest", "", true},
                               {series}});
        state.derived.push_back({name, std::vector(values.begin(), values.end()),
                                 block.unit.empty() ? channels().unit : channels().unit + " per " + block.unit});
    }
};

class JacobianArrays final : public ModelDiagnostic {
public:
    JacobianArrays(const Options& /*options*/, const Context& context) : ModelDiagnostic(context) {}

private:
    void describe(const Block& block, const Matrix& jacobian, State& state) const override {
        state.arrays["jacobian_" + block.name] = jacobian;
        state.arrays["channels"] = channels().labels;
    }
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Diagnostic, SensitivityMaps>(
        "sensitivity", "Maps of how much the model's data change with the image, per volume.",
        {option::number("channels", "", "The labels of each channel to map; by default, one map of the norm over all.")
             .list()
             .list()
             .optional()});
    registrar.add<Diagnostic, JacobianArrays>("jacobian", "The model's Jacobian, for the writers matlab and npy.");
    registrar.add<Diagnostic, SingularValues>("singular-values",
                                              "Those of the model's Jacobian, as figures and a plot.");
}

} // namespace lenz
