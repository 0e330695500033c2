#pragma once

#include "pixels.hpp"

#include <random>

namespace lenz::monotonicity {

/// The energy linearᵀ b + ½ bᵀ quadratic b of a vector b of zeros and ones.
struct BinaryQuadratic {
    Vector linear;
    Matrix quadratic;
    /// For each entry, those that it is likely to trade places with.
    std::vector<std::vector<Index>> neighbours;
};

/// Parallel tempering: Markov chains for exp(−energy / T) on a ladder of temperatures T, which swap their states. The
/// hot ones cross what the cold one cannot. Every move is drawn at random, so any number of them is reversible.
class Tempering {
public:
    /// The energy must outlive it and its copies.
    Tempering(const BinaryQuadratic& energy, const Vector& start);

    /// Makes about `sweeps` proposals for each entry of each chain.
    void advance(double sweeps, std::mt19937_64& random);

    /// Of the chain at T = 1.
    [[nodiscard]] const Vector& state() const { return chains_.front().state; }

private:
    struct Chain {
        Vector state;
        Vector gradient;
        double energy; ///< Above the start's.
    };

    /// Of the energy, if an entry flips.
    [[nodiscard]] double rise(const Chain& chain, Index entry) const;
    void flip(Chain& chain, Index entry) const;

    const BinaryQuadratic* energy_;
    std::vector<double> coldness_; ///< 1 / T
    std::vector<Chain> chains_;
};

/// Metropolis's rule.
[[nodiscard]] bool accepts(double rise, std::mt19937_64& random);

} // namespace lenz::monotonicity
