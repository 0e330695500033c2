#include "band.hpp"

#include <lenz/sdk/phases.hpp>

#include <algorithm>

namespace lenz::level_set {

double steepness(const Simplices& simplices, Index simplex, const Vector& levels) {
    const Corners gradients = barycentricGradients(simplices.cornersOf(simplex));
    Point gradient = Point::Zero(gradients.rows());
    for (Index i = 0; i < gradients.cols(); ++i) gradient += levels[simplices.corners(i, simplex)] * gradients.col(i);
    return gradient.norm();
}

Band::Band(const Domain& domain, Partition partition)
    : domain_(domain), partition_(std::move(partition)), surroundings_(domain.surroundings(partition_)),
      numbers_(IndexMatrix::Constant(domain.shares.size(), std::ssize(partition_.phases), -1)) {
    for (Index phase = 0; phase < numbers_.cols(); ++phase) {
        const Vector& levels = partition_.phases[phase].levels;
        const auto admit = [&](int node) {
            if (numbers_(node, phase) < 0 && !std::ranges::binary_search(partition_.phases[phase].held, node))
                numbers_(node, phase) = static_cast<int>(nodeCount_++);
        };
        for (const Facet& facet : zeroLevel(domain.simplices, levels))
            std::ranges::for_each(domain.simplices.corners.col(facet.simplex), admit);
        for (int node = 0; node < levels.size(); ++node) {
            if (std::abs(levels[node]) < reach(node)) admit(node);
        }
    }
}

double Band::reach(int node) const { return std::max(2 * domain_.spacings[node], length() / 2); }

Block Band::unknowns() const {
    const Vector free = Vector::Constant(size(), std::numeric_limits<double>::infinity());
    Block block{.start = Vector::Zero(size()), .lower = -free, .upper = free};
    const auto limit = [&](Index unknown, double lower, double upper) {
        block.lower[unknown] = std::min(lower, 0.0);
        block.upper[unknown] = std::max(upper, 0.0);
    };
    for (std::size_t p = 0; p < partition_.phases.size(); ++p) {
        const double contrast = domain_.contrast(partition_.phases[p].value, surroundings_);
        limit(valueUnknown(p), 0, 0);
        if (!partition_.phases[p].expected || contrast == 0) continue;
        const double room = domain_.room(surroundings_, std::copysign(1.0, contrast));
        limit(valueUnknown(p), -free[0], std::log(std::max(1.0, room / std::abs(contrast))));
    }
    limit(size() - 1, 0, 0);
    if (domain_.drifts) limit(size() - 1, -domain_.room(surroundings_, -1), domain_.room(surroundings_, 1));
    return block;
}

Partition Band::moved(ConstVectorView unknowns) const {
    Partition result = partition_;
    result.drift += unknowns[size() - 1];
    for (std::size_t p = 0; p < result.phases.size(); ++p) {
        Phase& phase = result.phases[p];
        for (int node = 0; node < phase.levels.size(); ++node) {
            if (levelUnknown(p, node) >= 0) phase.levels[node] += length() * unknowns[levelUnknown(p, node)];
        }
        const double growth = domain_.contrast(phase.value, surroundings_) * std::expm1(unknowns[valueUnknown(p)]);
        phase.value = std::clamp(domain_.shifted(phase.value, growth), domain_.image.lower.maxCoeff(),
                                 domain_.image.upper.minCoeff());
    }
    return result;
}

Vector Band::drawn(ConstVectorView unknowns) const {
    const Partition there = moved(unknowns);
    Vector values = domain_.image.start;
    for (double& value : values) value = domain_.shifted(value, there.drift);
    for (const Phase& phase : there.phases) {
        const Vector fractions = domain_.fractions(phase.levels);
        for (Index i = 0; i < values.size(); ++i)
            values[i] = mix(values[i], phase.value, fractions[i], domain_.mixesByRatio).value;
    }
    return values.cwiseMax(domain_.image.lower).cwiseMin(domain_.image.upper);
}

/// A node's level moves the surface by −N / |∇ level| along its normal, where N is the node's hat function.
SparseMatrix Band::fractionDerivative(std::size_t phase, const Vector& levels) const {
    Entries entries;
    for (const Facet& facet : zeroLevel(domain_.simplices, levels)) {
        const int cell = domain_.simplices.samples[facet.simplex];
        const double share = -length() * measure(facet.corners) / static_cast<double>(facet.corners.cols()) /
                             steepness(domain_.simplices, facet.simplex, levels) / domain_.image.field->weights[cell];
        for (Index k = 0; k < facet.corners.cols(); ++k) {
            const auto [inside, outside, along] = facet.crossings.at(k);
            for (const auto& [node, hat] : {std::pair(inside, 1 - along), {outside, along}}) {
                if (levelUnknown(phase, node) >= 0) entries.emplace_back(cell, levelUnknown(phase, node), share * hat);
            }
        }
    }
    return sparseMatrix(domain_.image.size(), size(), entries);
}

SparseMatrix Band::derivative(ConstVectorView unknowns) const {
    const Partition there = moved(unknowns);
    const Index cells = domain_.image.size();
    std::vector<SparseMatrix> byLevels;
    std::vector<Vector> fractions;
    for (std::size_t p = 0; p < there.phases.size(); ++p) {
        byLevels.push_back(fractionDerivative(p, there.phases[p].levels));
        fractions.push_back(domain_.fractions(there.phases[p].levels));
    }
    // Each phase is mixed into what lies under it, so the chain rule runs back from the last.
    Entries entries;
    Matrix byFractions(cells, std::ssize(there.phases));
    for (Index cell = 0; cell < cells; ++cell) {
        const double background = domain_.shifted(domain_.image.start[cell], there.drift);
        std::vector<Mixture> mixtures;
        for (std::size_t p = 0; p < there.phases.size(); ++p) {
            const double under = p == 0 ? background : mixtures.back().value;
            mixtures.push_back(mix(under, there.phases[p].value, fractions[p][cell], domain_.mixesByRatio));
        }
        double showing = 1;
        for (std::size_t p = mixtures.size(); p-- > 0; showing *= mixtures[p].byOutside) {
            const double value = there.phases[p].value;
            const double byValue = showing * mixtures[p].byInside * domain_.slope(value);
            byFractions(cell, p) = showing * mixtures[p].byFraction;
            entries.emplace_back(cell, valueUnknown(p), byValue * domain_.contrast(value, surroundings_));
        }
        entries.emplace_back(cell, size() - 1, showing * domain_.slope(background));
    }
    for (Index p = 0; p < byFractions.cols(); ++p)
        appendBlock(entries, sparseDiagonal(byFractions.col(p)) * byLevels[p], 0, 0);
    return domain_.spread * sparseMatrix(cells, size(), entries);
}

void Band::addStiffness(Entries& entries, std::size_t phase, Index simplex, double factor) const {
    const auto nodes = domain_.simplices.corners.col(simplex);
    if (std::ranges::any_of(nodes, [&](int node) { return levelUnknown(phase, node) < 0; })) return;
    const Corners gradients = length() * barycentricGradients(domain_.simplices.cornersOf(simplex));
    for (Index i = 0; i < nodes.size(); ++i) {
        for (Index j = 0; j < nodes.size(); ++j) {
            entries.emplace_back(levelUnknown(phase, nodes[i]), levelUnknown(phase, nodes[j]),
                                 factor * gradients.col(i).dot(gradients.col(j)));
        }
    }
}

SparseMatrix Band::metric() const {
    const double section = std::pow(domain_.extent, domain_.dimension() - 1);
    const auto density = [&](int node) { return 1 / (2 * reach(node) * section); };
    Entries entries;
    for (std::size_t p = 0; p < partition_.phases.size(); ++p) {
        for (int node = 0; node < domain_.shares.size(); ++node) {
            const Index unknown = levelUnknown(p, node);
            if (unknown >= 0) entries.emplace_back(unknown, unknown, domain_.shares[node] * density(node));
        }
        for (Index i = 0; i < domain_.simplices.count(); ++i)
            addStiffness(entries, p, i, domain_.simplices.sizes[i] * density(domain_.simplices.corners(0, i)));
    }
    for (Index unknown = nodeCount_; unknown < size(); ++unknown) entries.emplace_back(unknown, unknown, 1);
    return sparseMatrix(size(), size(), entries);
}

double Band::stride(ConstVectorView unknowns) const {
    constexpr double safe = 0.6;
    double longest = unknowns.tail(size() - nodeCount_).cwiseAbs().maxCoeff();
    for (std::size_t p = 0; p < partition_.phases.size(); ++p) {
        for (int node = 0; node < domain_.shares.size(); ++node) {
            const Index unknown = levelUnknown(p, node);
            if (unknown >= 0) longest = std::max(longest, length() * std::abs(unknowns[unknown]) / reach(node));
        }
    }
    return longest / safe;
}

} // namespace lenz::level_set
