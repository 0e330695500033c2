#include <lenz/sdk/arrays.hpp>

#include <lenz/writer.hpp>

#include <algorithm>

namespace lenz {
namespace {

bool isLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// `method` is null for the truth.
ResultArrays arraysOf(const State& state, const MethodResult* method) {
    ResultArrays arrays{folderOf(method) / "image"};
    const auto add = [&](const std::string& name, const Matrix& values) { arrays.numbers[identifier(name)] = values; };
    for (std::size_t b = 0; b < state.layout.blocks().size(); ++b) {
        const Block& block = state.layout.blocks()[b];
        const Vector values = state.layout.part(state.parameters, b);
        add(block.name, values);
        if (method != nullptr && method->fitsChange && block.role == Role::Image)
            add(block.name + "_change", values - state.layout.part(method->background, b));
    }
    for (const Map& map : state.maps) add(map.name, map.values);
    for (const auto& [name, values] : state.arrays) add(name, values);
    if (const std::optional<std::size_t> image = state.imageBlock()) {
        const Field& field = *state.layout.blocks()[*image].field;
        add("nodes", field.mesh->nodes.transpose());
        add("points", field.points.transpose());
        add("weights", field.weights);
        arrays.cells = field.mesh->cells(Eigen::all, field.cells).transpose();
    }
    return arrays;
}

} // namespace

std::vector<ResultArrays> arraysOf(const Results& results) {
    std::vector<ResultArrays> all;
    if (results.truth) all.push_back(arraysOf(*results.truth, nullptr));
    for (const MethodResult& method : results.methods) {
        if (method.state.parameters.size() > 0) all.push_back(arraysOf(method.state, &method));
    }
    return all;
}

std::string identifier(std::string name) {
    std::ranges::replace_if(name, [](char c) { return !isLetter(c) && (c < '0' || c > '9'); }, '_');
    return !name.empty() && isLetter(name[0]) ? name : 'x' + name;
}

} // namespace lenz
