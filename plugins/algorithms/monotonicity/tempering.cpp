#include "tempering.hpp"

#include <lenz/sdk/statistics.hpp>

namespace lenz::monotonicity {

bool accepts(double rise, std::mt19937_64& random) {
    constexpr double hopeless = 40;
    return rise <= 0 || (rise < hopeless && std::exponential_distribution<double>()(random) > rise);
}

Tempering::Tempering(const BinaryQuadratic& energy, const Vector& start) : energy_(&energy) {
    constexpr double mostChains = 24;
    constexpr double ratio = 1.6;
    // At the top of the ladder, most entries flip freely.
    const double hottest =
        std::max(ratio, weightedQuantile(energy.quadratic.diagonal(), Vector::Ones(start.size()), 0.75));
    const auto rungs = static_cast<int>(std::min(mostChains - 1, std::ceil(std::log(hottest) / std::log(ratio))));
    for (int rung = 0; rung <= rungs; ++rung)
        coldness_.push_back(std::pow(hottest, -static_cast<double>(rung) / rungs));
    chains_.assign(coldness_.size(), {start, energy.linear + energy.quadratic * start, 0});
}

double Tempering::rise(const Chain& chain, Index entry) const {
    return (1 - 2 * chain.state[entry]) * chain.gradient[entry] + energy_->quadratic(entry, entry) / 2;
}

void Tempering::flip(Chain& chain, Index entry) const {
    chain.energy += rise(chain, entry);
    chain.gradient += (1 - 2 * chain.state[entry]) * energy_->quadratic.col(entry);
    chain.state[entry] = 1 - chain.state[entry];
}

void Tempering::advance(double sweeps, std::mt19937_64& random) {
    const Index size = state().size();
    const auto below = [&](Index count) { return std::uniform_int_distribution<Index>(0, count - 1)(random); };
    for (auto moves = std::lround(sweeps * static_cast<double>(size * std::ssize(chains_))); moves > 0; --moves) {
        const Index rung = below(std::ssize(chains_));
        Chain& chain = chains_[rung];
        const Index first = below(size + 1);
        if (first == size) {
            if (rung == 0) continue;
            Chain& colder = chains_[rung - 1];
            if (accepts((coldness_[rung - 1] - coldness_[rung]) * (chain.energy - colder.energy), random))
                std::swap(chain, colder);
            continue;
        }
        // Half of the moves flip a neighbour too, which shifts a pixel at little cost.
        const std::vector<Index>& near = energy_->neighbours[first];
        const Index second = near.empty() || below(2) == 0 ? -1 : near[below(std::ssize(near))];
        double total = rise(chain, first);
        if (second >= 0) {
            const double alike = chain.state[first] == chain.state[second] ? 1 : -1;
            total += rise(chain, second) + alike * energy_->quadratic(first, second);
        }
        if (!accepts(coldness_[rung] * total, random)) continue;
        flip(chain, first);
        if (second >= 0) flip(chain, second);
    }
}

} // namespace lenz::monotonicity
