#include "equilibrium.hpp"
#include "models.hpp"
#include "plots.hpp"
#include "wanted.hpp"

#include <lenz/capabilities.hpp>
#include <lenz/jacobian.hpp>
#include <lenz/log.hpp>
#include <lenz/sdk/constants.hpp>

#include <fmt/core.h>

#include <mutex>

namespace lenz::crucible {
namespace {

/// The greatest distance from a point of either curve to the other.
double separation(const Curve& first, const Curve& second) {
    const std::vector<MeridianPoint> a = sample(first, 400);
    const std::vector<MeridianPoint> b = sample(second, 400);
    double greatest = 0;
    for (const MeridianPoint& point : a) greatest = std::max(greatest, distanceTo(b, point.r, point.z));
    for (const MeridianPoint& point : b) greatest = std::max(greatest, distanceTo(a, point.r, point.z));
    return greatest;
}

/// The field on a given surface, which is linear in the currents. Its target is the field that holds the surface.
class Design final : public ForwardModel, public Differentiable, public HasTarget, public HasDerived, public HasPlots {
public:
    explicit Design(const Options& options)
        : melt_(options), coils_(options["coils"]), body_(wantedBody(options["surface"])),
          volume_(volumeWithin(body_.melt.curve)),
          achievedTension_(options["achieved"].given() ? options["achieved"]["surface_tension"].numberOr(melt_.tension)
                                                       : 0) {
        const Curve& surface = body_.melt.curve;
        checkHoldable(melt_, surface, options["surface"]);
        melt_.checkSkin(volume_);
        if (const auto [gap, coil] = coils_.clearance(body_.outline()); gap < 0.005 * surface(0).r) {
            throw options["coils"].error(
                fmt::format("coil {}, at r = {} m, z = {:.4g} m, is inside the melt or its charge, or touches it.",
                            coil + 1, coils_.all()[coil].r, coils_.all()[coil].z));
        }
        if (options["achieved"].given() && achievedTension_ == 0)
            throw options["achieved"].error("needs a \"surface_tension\" above 0.");

        const int count = options["points"].integer();
        channels_ = {.columns = {"z"},
                     .labels = Matrix(count, 1),
                     .quantity = "RMS surface field",
                     .unit = "T",
                     .columnUnits = {"m"}};
        target_.resize(count);
        for (int i = 0; i < count; ++i) {
            channels_.labels(i) = std::lerp(surface(0).z, surface(1).z, (i + 0.5) / count);
            places_.push_back(parameterAtHeight(surface, channels_.labels(i)));
            target_[i] =
                std::sqrt(2 * vacuumPermeability * std::max(0.0, holdingPressure(melt_, surface, places_.back())));
        }
        double turns = 0;
        for (const Coils::Coil& coil : coils_.all()) turns += std::abs(coil.turns);
        // A solenoid of the melt's height would need this much.
        const double typical = target_.maxCoeff() * (surface(1).z - surface(0).z) / (vacuumPermeability * turns);
        parameters_.add({.name = "currents", .unit = "A", .start = Vector::Zero(coils_.circuits()), .scale = typical});
    }

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }
    ComplexVector target() const override { return target_; }

    std::shared_ptr<const Solution> solve(ConstVectorView currents) const override {
        auto solution = std::make_shared<Operation>();
        solution->data = response().transfer * currents;
        solution->strengths = Vector::Zero(currents.size() + 1);
        solution->strengths.head(currents.size()) = currents;
        return solution;
    }

    std::shared_ptr<const Jacobian> derivative(const std::shared_ptr<const Solution>& /*solution*/) const override {
        return denseJacobian(response().transfer);
    }

    Quantities derived(const Estimate& estimate) const override {
        const auto& operation = dynamic_cast<const Operation&>(estimate.solution);
        const Vector field = operation.data.real();
        Quantities figures{{"field_residual", (field - target_).norm() / target_.norm()},
                           {"largest_pressure_error",
                            (field.cwiseAbs2() - target_.cwiseAbs2()).cwiseAbs().maxCoeff() / (2 * vacuumPermeability),
                            "Pa"},
                           {"largest_current", estimate.parameters.cwiseAbs().maxCoeff(), "A"}};
        std::ranges::copy(melt_.loads(volume_, &response().field, operation.strengths), std::back_inserter(figures));
        if (achievedTension_ == 0) return figures;
        const std::optional<Equilibrium>& found = achieved(operation);
        figures.push_back({"equilibrium", found.has_value()});
        if (found) {
            figures.push_back({"stable", found->stable});
            figures.push_back(
                {"shape_error", separation(found->body.melt.curve, body_.melt.curve) / body_.melt.curve(0).r});
        }
        return figures;
    }

    std::vector<Plot> plots(const Estimate& estimate, const Vector* /*truth*/) const override {
        const std::optional<Equilibrium>& found = achieved(dynamic_cast<const Operation&>(estimate.solution));
        std::vector<Plot> all{sectionPlot(body_, "wanted melt", coils_, found ? &found->body.melt.curve : nullptr),
                              currentPlot(coils_, estimate.parameters)};
        if (found) all.push_back(deviationPlot(body_, found->body.melt.curve));
        return all;
    }

private:
    struct Response {
        SurfaceField field;
        Matrix transfer; ///< Points by circuits.
    };

    struct Operation final : Solution {
        Vector strengths;
        mutable std::once_flag sought;
        mutable std::optional<Equilibrium> achieved;
    };

    const Response& response() const {
        std::call_once(responded_, [&] {
            constexpr int order = 10;
            SurfaceField field(body_, coils_, 3 * panelsNeeded(body_, coils_) / 2, order);
            Matrix transfer(target_.size(), coils_.circuits());
            for (Index i = 0; i < transfer.rows(); ++i)
                transfer.row(i) = field.onMelt(places_[i]).head(transfer.cols());
            response_ = std::make_unique<Response>(Response{std::move(field), std::move(transfer)});
        });
        return *response_;
    }

    /// The surface that the currents really make, pinned at the same rim: if it is asked for, and there is one.
    const std::optional<Equilibrium>& achieved(const Operation& operation) const {
        std::call_once(operation.sought, [&] {
            if (achievedTension_ == 0) return;
            const MeridianPoint rim = body_.melt.curve(0);
            Setting setting{melt_, coils_, {.rimRadius = rim.r, .height = rim.z, .base = body_.base}, volume_};
            setting.melt.tension = achievedTension_;
            setting.support.base.back().cornerAtEnd = true;
            try {
                operation.achieved = findEquilibrium(setting, operation.strengths);
            } catch (const Infeasible& cause) {
                logWarning(std::string("for the designed currents, ") + cause.what());
            }
        });
        return operation.achieved;
    }

    Melt melt_;
    Coils coils_;
    Body body_;
    double volume_;
    double achievedTension_; ///< Zero if the achieved surface is not asked for.
    Channels channels_;
    std::vector<double> places_; ///< The surface's parameter at each channel.
    Vector target_;
    Layout parameters_;
    mutable std::once_flag responded_;
    mutable std::unique_ptr<Response> response_;
};

} // namespace

void declareDesign(Registrar& registrar) {
    std::vector<Option> options = Melt::options();
    options.insert(options.begin(), {surfaceOption(), Coils::option()});
    options.insert(options.end(),
                   {option::number("surface_tension", "N/m", "In the design; 0 leaves it out.").atLeast(0).byDefault(0),
                    option::integer("points", "Where the field is fitted, at equal steps of height.")
                        .between(1, 100000)
                        .byDefault(80),
                    option::object("achieved", "Also find the surface that the resulting currents really make.",
                                   {option::number("surface_tension", "N/m",
                                                   "The melt's real one; by default, that of the design.")
                                        .positive()
                                        .optional()})
                        .optional()});
    registrar.add<ForwardModel, Design>("crucible", "The coil currents that hold a melt in a wanted shape.", options);
}

} // namespace lenz::crucible
