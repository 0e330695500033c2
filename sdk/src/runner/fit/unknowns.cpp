#include "unknowns.hpp"

#include "../checked.hpp"

#include <lenz/sdk/one_for_each.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace lenz {
namespace {

void assignRoles(std::vector<Block>& blocks, const Layout& model, const Options& estimate) {
    if (!estimate.given()) return;
    for (Block& block : blocks) block.role = Role::Fixed;
    for (const Options& name : estimate.items()) {
        const std::size_t i = model.find(name.text(), name);
        blocks[i].role = model.blocks()[i].role == Role::Image ? Role::Image : Role::Nuisance;
    }
}

void narrowBounds(std::vector<Block>& blocks, const Layout& model, const Options& bounds) {
    for (const auto& [name, range] : bounds.members()) {
        Block& block = blocks[model.find(name, range)];
        const std::vector<double> limits = range.numbers();
        block.lower = block.lower.cwiseMax(limits[0]);
        block.upper = block.upper.cwiseMin(limits[1]);
        if ((block.lower.array() > block.upper.array()).any()) {
            throw range.error("must be [lowest, highest], and overlap what the model allows.");
        }
    }
}

} // namespace

Unknowns::Unknowns(const Registry& registry, const Options& method, const Layout& model, const Vector& background,
                   Vector start)
    : start_(std::move(start)) {
    std::vector<Block> blocks = model.blocks();
    assignRoles(blocks, model, method["estimate"]);
    narrowBounds(blocks, model, method["bounds"]);
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        Block& block = blocks[i];
        block.start = model.part(background, i);
        parameters_.add(block);
        if (block.role == Role::Fixed || block.size() == 0) continue;

        const Options chosen = block.role == Role::Image ? method["parametrization"] : Options();
        links_.push_back({i, chosen.given() || block.parametrization.empty()
                                 ? registry.create<Parametrization>(chosen, {registry, block})
                                 : registry.createNamed<Parametrization>(block.parametrization, {registry, block})});
    }
    layOut();
    if (unknowns_.size() == 0) throw method.error("the model has no parameters to estimate.");
}

void Unknowns::layOut() {
    unknowns_ = {};
    for (const Link& link : links_) {
        const Block& block = parameters_.blocks()[link.block];
        Block own = Guard(*link.parametrization)([&] { return link.parametrization->unknowns(); });
        own.name = block.name;
        own.role = block.role;
        own.spread = block.spread;
        unknowns_.add(std::move(own));
    }
}

std::size_t Unknowns::image() const {
    const auto found = std::ranges::find(unknowns_.blocks(), Role::Image, &Block::role);
    if (found == unknowns_.blocks().end()) throw Unsupported("it needs an image, and there are only nuisances.");
    return found - unknowns_.blocks().begin();
}

Unknowns Unknowns::withImage(std::shared_ptr<const Parametrization> parametrization, Vector start) const {
    Unknowns result = *this;
    result.links_[image()].parametrization = std::move(parametrization);
    result.start_ = std::move(start);
    result.layOut();
    return result;
}

Vector Unknowns::fitWithinBounds(const Vector& parameters) const {
    return fit(parameters).cwiseMax(unknowns_.lower()).cwiseMin(unknowns_.upper());
}

Vector Unknowns::fit(const Vector& parameters) const {
    Vector result(unknowns_.size());
    for (std::size_t i = 0; i < links_.size(); ++i) unknowns_.part(result, i) = fit(parameters, i);
    return result;
}

Vector Unknowns::fit(const Vector& parameters, std::size_t block) const {
    return checked::fit(*links_[block].parametrization, parameters_.part(parameters, links_[block].block),
                        unknowns_.blocks()[block].size());
}

Vector Unknowns::parameters(ConstVectorView unknowns) const {
    Vector result = start_;
    for (std::size_t i = 0; i < links_.size(); ++i) {
        auto values = parameters_.part(result, links_[i].block);
        values = checked::values(*links_[i].parametrization, unknowns_.part(unknowns, i), values.size());
    }
    return result;
}

SparseMatrix Unknowns::derivative(ConstVectorView unknowns) const {
    Entries entries;
    for (std::size_t i = 0; i < links_.size(); ++i) {
        const Index size = parameters_.blocks()[links_[i].block].size();
        appendBlock(entries, checked::derivative(*links_[i].parametrization, unknowns_.part(unknowns, i), size),
                    parameters_.offset(links_[i].block), unknowns_.offset(i));
    }
    return sparseMatrix(parameters_.size(), unknowns_.size(), entries);
}

std::vector<Label> Unknowns::parameterLabels(ConstVectorView unknowns, const std::vector<Label>& labels) const {
    if (labels.empty()) return labels;
    const std::size_t block = image();
    if (unknowns_.blocks()[block].field == parameters_.blocks()[links_[block].block].field) return labels;
    const SparseMatrix slopes = links_[block].parametrization->derivative(unknowns_.part(unknowns, block));
    std::vector<Label> result(slopes.rows(), Label::Background);
    Vector steepest = Vector::Zero(slopes.rows());
    for (Index column = 0; column < slopes.cols(); ++column) {
        for (SparseMatrix::InnerIterator entry(slopes, column); entry; ++entry) {
            if (std::abs(entry.value()) <= steepest[entry.row()]) continue;
            steepest[entry.row()] = std::abs(entry.value());
            result[entry.row()] = labels.at(column);
        }
    }
    return result;
}

Vector withValues(const Layout& layout, Vector parameters, const Options& values) {
    for (const auto& [name, given] : values.members()) {
        const std::size_t index = layout.find(name, given);
        const Block& block = layout.blocks()[index];
        const std::vector<Options> items =
            oneForEach(given, block.size(), fmt::format("the model has {}", block.size()));
        for (Index i = 0; i < block.size(); ++i) {
            const Options& item = items[i];
            if (item.number() < block.lower[i] || item.number() > block.upper[i]) {
                throw item.error(fmt::format("is {}, but the model allows {} to {}{}.", item.number(), block.lower[i],
                                             block.upper[i], block.unit.empty() ? "" : " " + block.unit));
            }
            layout.part(parameters, index)[i] = item.number();
        }
    }
    return parameters;
}

} // namespace lenz
