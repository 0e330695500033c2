#pragma once

#include "material.hpp"

#include <lenz/model.hpp>

namespace lenz::cable {

/// A mesh that resolves the skin of every material, and what each of its cells is made of.
struct Filling {
    Filling(const Options& materials, const ModelContext& context, const std::vector<double>& frequencies);

    std::shared_ptr<const Mesh> mesh;
    std::vector<Material> cells;
    std::vector<bool> conducts;
};

} // namespace lenz::cable
