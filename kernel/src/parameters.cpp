#include <lenz/parameters.hpp>

#include <fmt/core.h>

namespace lenz {

void Layout::add(Block block) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    if (block.lower.size() == 0) block.lower = Vector::Constant(block.size(), -infinity);
    if (block.upper.size() == 0) block.upper = Vector::Constant(block.size(), infinity);
    if (block.lower.size() != block.size() || block.upper.size() != block.size() ||
        (block.field && block.field->weights.size() != block.size())) {
        throw std::logic_error(fmt::format("the start, bounds and field of \"{}\" differ in size", block.name));
    }
    offsets_.push_back(size() + block.size());
    blocks_.push_back(std::move(block));
}

std::size_t Layout::find(const std::string& name, const Options& where) const {
    std::vector<std::string> names;
    for (const Block& block : blocks_) {
        if (block.name == name) return names.size();
        names.push_back(block.name);
    }
    throw where.error(fmt::format("the model has no parameter \"{}\". {}", name, suggest(name, names)));
}

Vector Layout::join(Vector Block::* member) const {
    Vector all(size());
    for (std::size_t i = 0; i < blocks_.size(); ++i) part(all, i) = blocks_[i].*member;
    return all;
}

} // namespace lenz
