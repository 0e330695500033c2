#include "coils.hpp"

#include <lenz/sdk/quadrature.hpp>
#include <lenz/sdk/rings.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz::crucible {
namespace {

std::vector<Coils::Coil> readCoils(const Options& options) {
    const auto coilAt = [](const Options& item, double z, int circuit) {
        const Coils::Coil coil{item["r"].number(),     z,      item["width"].number(), item["height"].number(),
                               item["turns"].number(), circuit};
        if (coil.width >= 2 * coil.r) throw item["width"].error("reaches the axis.");
        if (coil.turns == 0) throw item["turns"].error("must not be 0.");
        return coil;
    };
    std::vector<Coils::Coil> coils;
    if (options.isObject()) {
        const std::vector<double> ends = options["z"].numbers();
        const int count = options["count"].integer();
        for (int i = 0; i < count; ++i)
            coils.push_back(coilAt(options, std::lerp(ends[0], ends[1], i / (count - 1.0)), i));
        return coils;
    }
    const std::vector<Options> items = options.items();
    for (const Options& item : items) {
        if (item["group"].given() != items.front()["group"].given())
            throw item.error("either all coils have a \"group\", or none.");
        coils.push_back(coilAt(item, item["z"].number(),
                               item["group"].given() ? item["group"].integer() - 1 : static_cast<int>(coils.size())));
    }
    return coils;
}

} // namespace

Option Coils::option() {
    const auto coil = [](std::vector<Option> members) {
        members.insert(members.begin(), option::number("r", "m", "The radius of its centre.").positive());
        members.insert(members.end(),
                       {option::number("width", "m", "Of its section, along r.").atLeast(0).byDefault(0),
                        option::number("height", "m", "Of its section, along z.").atLeast(0).byDefault(0),
                        option::number("turns", "", "Negative if wound the other way.").byDefault(1)});
        return option::object("coils", "", std::move(members));
    };
    return option::either(
        "coils", "Coaxial coils, in which a positive current makes +B_z: a list of them, or an evenly spaced stack.",
        {coil({option::number("z", "m", "The height of its centre."),
               option::integer("group", "Coils of one group are in series; by default, each has its own current.")
                   .between(1, 10000)
                   .optional()})
             .list(),
         coil({option::number("z", "m", "The heights of the stack's first and last coil.").list(2, 2),
               option::integer("count", "How many are in the stack.").between(2, 1000)})});
}

Coils::Coils(const Options& options) : coils_(readCoils(options)) {
    constexpr int filamentsAcross = 8;
    for (const Coil& coil : coils_) {
        circuits_ = std::max<Index>(circuits_, coil.circuit + 1);
        const Quadrature across = gaussLegendre(coil.width > 0 ? filamentsAcross : 1, -0.5, 0.5);
        const Quadrature along = gaussLegendre(coil.height > 0 ? filamentsAcross : 1, -0.5, 0.5);
        for (std::size_t i = 0; i < across.nodes.size(); ++i) {
            for (std::size_t j = 0; j < along.nodes.size(); ++j) {
                filaments_.push_back({.r = coil.r + coil.width * across.nodes[i],
                                      .z = coil.z + coil.height * along.nodes[j],
                                      .turns = coil.turns * across.weights[i] * along.weights[j],
                                      .circuit = coil.circuit});
            }
        }
    }
    for (int circuit = 0; circuit < circuits_; ++circuit) {
        if (std::ranges::count(coils_, circuit, &Coil::circuit) > 0) continue;
        throw options.error(fmt::format("no coil is in group {}. Groups count from 1 without gaps.", circuit + 1));
    }
}

Vector Coils::potentials(double r, double z) const {
    Vector sums = Vector::Zero(circuits_);
    for (const Coil& wire : filaments_)
        sums[wire.circuit] += wire.turns * ringPotential(r, wire.r, wire.r - r, wire.z - z);
    return sums;
}

std::pair<double, std::size_t> Coils::clearance(const std::vector<MeridianPoint>& meridian) const {
    std::pair<double, std::size_t> least{std::numeric_limits<double>::infinity(), 0};
    for (std::size_t i = 0; i < coils_.size(); ++i) {
        const Coil& coil = coils_[i];
        double gap = distanceTo(meridian, coil.r, coil.z);
        for (const MeridianPoint& point : meridian) {
            gap = std::min(gap, std::hypot(std::max(std::abs(point.r - coil.r) - coil.width / 2, 0.0),
                                           std::max(std::abs(point.z - coil.z) - coil.height / 2, 0.0)));
        }
        least = std::min(least, {encloses(meridian, coil.r, coil.z) ? -gap : gap, i});
    }
    return least;
}

} // namespace lenz::crucible
