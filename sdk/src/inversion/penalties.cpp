#include <lenz/sdk/penalties.hpp>

namespace lenz {

Penalty quadraticPenalty(const SparseMatrix& curvature, ConstVectorView deviation) {
    Vector gradient = curvature * deviation;
    const double value = gradient.dot(deviation) / 2;
    return {value, std::move(gradient), curvature};
}

Vector shares(const Block& block) {
    const Vector weights = block.field ? block.field->weights : Vector::Ones(block.size());
    return weights / weights.sum();
}

const Field& fieldOf(const Block& block) {
    if (!block.field)
        throw Unsupported("it needs a field with neighbours, and \"" + block.name + "\" is plain values.");
    return *block.field;
}

SparseMatrix linkMatrix(const Field& field, const Vector& strengths) {
    Entries entries;
    entries.reserve(4 * field.links.size());
    Index next = 0;
    for (const Field::Link& link : field.links) {
        const double strength = strengths[next++];
        entries.emplace_back(link.first, link.first, strength);
        entries.emplace_back(link.second, link.second, strength);
        entries.emplace_back(link.first, link.second, -strength);
        entries.emplace_back(link.second, link.first, -strength);
    }
    return sparseMatrix(field.weights.size(), field.weights.size(), entries);
}

SparseMatrix gradientMatrix(const Field& field) {
    Vector strengths(std::ssize(field.links));
    for (Index i = 0; i < strengths.size(); ++i) strengths[i] = field.links[i].area / field.links[i].distance;
    return linkMatrix(field, strengths);
}

} // namespace lenz
