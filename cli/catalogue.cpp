#include "catalogue.hpp"

#include <lenz/log.hpp>
#include <lenz/runner/pipeline.hpp>
#include <lenz/sdk/shape.hpp>

#include <algorithm>

namespace lenz::cli {
namespace {

Option& partNamed(Option& option, const std::string& name) {
    return *std::ranges::find(option.parts, name, &Option::name);
}

Option shapeInAnyDimension(const std::string& name, const std::string& help) {
    const Option material = option::any("material", "\"air\", or an object of the model's properties.");
    Option shapes = shapeOption(name, help, 2, {material});
    for (const Option& solid : shapeOption(name, help, 3, {material}).parts) {
        if (std::ranges::count(shapes.parts, solid.name, &Option::name) == 0) {
            shapes.parts.push_back(solid);
            continue;
        }
        for (const Option& member : solid.parts)
            partNamed(partNamed(shapes, solid.name), member.name).maximum = member.maximum;
    }
    return shapes;
}

} // namespace

Catalogue loadCatalogue(const Registry& registry) {
    for (const std::string& fault : registry.faults()) logWarning(fault);
    Catalogue catalogue;
    for (const Registry::Entry& entry : registry.entries()) {
        try {
            const ComponentType& type = registry.type(entry.kind, entry.name);
            catalogue[entry.kind].push_back(type);
        } catch (const InputError& fault) {
            logWarning(fault.what());
        }
    }
    for (auto& [kind, types] : catalogue) std::ranges::sort(types, {}, &ComponentType::name);
    return catalogue;
}

Option pipelineWithShapes() {
    Option pipeline = Pipeline::declaration();
    Option& inclusions = partNamed(partNamed(pipeline, "truth"), "inclusions");
    inclusions = shapeInAnyDimension(inclusions.name, inclusions.help).list(0).optional();
    return pipeline;
}

} // namespace lenz::cli
