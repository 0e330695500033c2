#include "equilibrium.hpp"
#include "models.hpp"
#include "plots.hpp"

#include <lenz/capabilities.hpp>
#include <lenz/log.hpp>
#include <lenz/sdk/constants.hpp>
#include <lenz/sdk/one_for_each.hpp>

#include <fmt/core.h>

namespace lenz::crucible {
namespace {

Support readSupport(const Options& options) {
    const Options support = options["support"];
    if (support.isText()) return {.height = options["start_height"].numberOr(0)};
    if (options["start_height"].given()) throw options["start_height"].error("is for a drop without support.");
    if (support["contact_angle"].given() == support["radius"].given())
        throw support.error("needs either \"contact_angle\" or \"radius\".");
    if (support["radius"].given()) {
        return {.rimRadius = support["radius"].number(),
                .base = baseUnder(support["charge"], support["radius"].number(), 0)};
    }
    if (support["charge"].given()) throw support["charge"].error("needs a pinned \"radius\".");
    return {.contactAngle = support["contact_angle"].number() * radiansPerDegree};
}

Setting readSetting(const Options& options) {
    if (options["volume"].given() == options["mass"].given())
        throw options.error("needs either \"volume\" or \"mass\".");
    const Melt melt(options);
    return {melt, Coils(options["coils"]), readSupport(options),
            options["volume"].numberOr(options["mass"].numberOr(0) / melt.density), options["modes"].integer()};
}

/// The surface that given currents make. Its data are r, then z, at equal steps of arc length from the rim to the apex.
class FreeSurface final : public ForwardModel, public HasDerived, public HasPlots {
public:
    explicit FreeSurface(const Options& options)
        : setting_(readSetting(options)), uniformField_(options["uniform_field"].number()),
          points_(options["points"].integer()), channels_{.columns = {"coordinate", "point"},
                                                          .labels = Matrix(2 * points_, 2),
                                                          .quantity = "r, then z",
                                                          .unit = "m"} {
        setting_.melt.checkSkin(setting_.volume);
        for (int i = 0; i < 2 * points_; ++i) channels_.labels.row(i) << (i < points_ ? 1 : 2), i % points_ + 1;
        const Index circuits = setting_.coils.circuits();
        const Options currents = options["currents"];
        if (currents.given() && circuits == 0) throw currents.error("needs \"coils\".");
        Vector start(circuits);
        std::ranges::transform(oneForEach(currents, circuits, fmt::format("the coils make {} circuits", circuits)),
                               start.begin(), [](const Options& current) { return current.numberOr(0); });
        parameters_.add({.name = "currents",
                         .unit = "A",
                         .start = start,
                         .scale = start.isZero(0) ? 100 : start.cwiseAbs().maxCoeff()});
        try {
            std::ignore = Balance(setting_, {}).firstGuess();
        } catch (const Infeasible& cause) {
            throw options["coils"].error(cause.what());
        }
    }

    const Layout& parameters() const override { return parameters_; }
    const Channels& channels() const override { return channels_; }

    std::shared_ptr<const Solution> solve(ConstVectorView currents) const override {
        Vector strengths(currents.size() + 1);
        strengths << currents, uniformField_;
        auto solution = std::make_shared<Shape>(findEquilibrium(setting_, strengths), strengths);
        const std::vector<MeridianPoint> profile = sample(solution->equilibrium.body.melt.curve, points_ - 1);
        solution->data.resize(channels_.size());
        for (int i = 0; i < points_; ++i) {
            solution->data[i] = std::max(profile[i].r, 0.0);
            solution->data[points_ + i] = profile[i].z;
        }
        return solution;
    }

    Quantities derived(const Estimate& estimate) const override {
        const auto& shape = dynamic_cast<const Shape&>(estimate.solution);
        const Equilibrium& found = shape.equilibrium;
        const std::vector<MeridianPoint> profile = sample(found.body.melt.curve, 2000);
        const auto [lowest, highest] = std::ranges::minmax(profile, {}, &MeridianPoint::z);
        const MeridianPoint& rim = profile.front();
        const Melt& melt = setting_.melt;
        if (!found.stable) logWarning("the equilibrium is unstable: a real melt would not stay in it.");
        Quantities figures{{"height", highest.z - lowest.z, "m"},
                           {"greatest_radius", std::ranges::max(profile, {}, &MeridianPoint::r).r, "m"},
                           {"apex_height", profile.back().z, "m"},
                           {"apex_overpressure", found.pressure - melt.density * melt.gravity * profile.back().z, "Pa"},
                           {"stable", found.stable}};
        if (!setting_.support.levitated()) {
            figures.insert(figures.end(), {{"base_radius", rim.r, "m"},
                                           {"contact_angle", std::atan2(rim.dz, -rim.dr) / radiansPerDegree, "°"}});
        }
        std::ranges::copy(melt.loads(setting_.volume, found.field ? &*found.field : nullptr, shape.strengths),
                          std::back_inserter(figures));
        return figures;
    }

    std::vector<Plot> plots(const Estimate& estimate, const Vector* /*truth*/) const override {
        std::vector<Plot> all{sectionPlot(dynamic_cast<const Shape&>(estimate.solution).equilibrium.body, "melt",
                                          setting_.coils, nullptr)};
        if (setting_.coils.circuits() > 0) all.push_back(currentPlot(setting_.coils, estimate.parameters));
        return all;
    }

private:
    struct Shape final : Solution {
        Shape(Equilibrium found, Vector sources) : equilibrium(std::move(found)), strengths(std::move(sources)) {}

        Equilibrium equilibrium;
        Vector strengths;
    };

    Setting setting_;
    double uniformField_;
    int points_;
    Channels channels_;
    Layout parameters_;
};

} // namespace

void declareFreeSurface(Registrar& registrar) {
    std::vector<Option> options = Melt::options();
    options.insert(
        options.end(),
        {option::number("surface_tension", "N/m", "Of the melt.").positive(),
         option::number("volume", "m³", "Of the melt; or give its mass.").positive().optional(),
         option::number("mass", "kg", "Of the melt.").positive().optional(),
         option::either(
             "support", "What holds the melt at z = 0: \"none\" for a levitated drop.",
             {option::choice("support", "", {"none"}),
              option::object(
                  "support", "",
                  {option::number("contact_angle", "°", "Through the liquid, on a plane that does not conduct.")
                       .between(1, 179)
                       .optional(),
                   option::number("radius", "m", "Of a rim to which the surface is pinned.").positive().optional(),
                   chargeOption()})}),
         option::number("start_height", "m", "Where a levitated drop's centre is let go; by default, 0.").optional(),
         Coils::option().optional(),
         option::number("currents", "A", "RMS: one for all circuits, or one for each.").oneOrList().optional(),
         option::number("uniform_field", "T", "An RMS B_z, in phase with the currents.").byDefault(0),
         option::integer("modes", "Polynomials that describe the surface's slope.")
             .between(8, 200)
             .byDefault(Setting::defaultModes),
         option::integer("points", "Of the profile in the data.").between(2, 100000).byDefault(101)});
    registrar.add<ForwardModel, FreeSurface>("crucible-surface", "The free surface that given coil currents make.",
                                             options);
}

} // namespace lenz::crucible
