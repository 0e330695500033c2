#include "series.hpp"

#include <lenz/plugin.hpp>

namespace lenz::vtu {
namespace {

/// Every field of a state that lies on its image's cells. `method` is null for the truth.
void writeImage(const State& state, const MethodResult* method, const std::filesystem::path& name, Folder& folder) {
    const std::optional<std::size_t> image = state.imageBlock();
    if (!image) return;
    const Field& field = *state.layout.blocks()[*image].field;
    std::string arrays = blockArrays(state.layout, state.parameters, field, method);
    for (const Map& map : state.maps) {
        if (map.field.get() == &field) arrays += dataArray<double>(map.name, map.values.transpose());
    }
    IndexMatrix numbers(1, std::ssize(field.cells));
    for (Index i = 0; i < numbers.size(); ++i) numbers(i) = field.mesh->regions[field.cells[i]];
    arrays += dataArray("region", numbers);
    if (method != nullptr && !method->labels.empty()) {
        for (Index i = 0; i < numbers.size(); ++i) numbers(i) = static_cast<int>(method->labels.at(i));
        arrays += dataArray("label", numbers);
    }
    folder.write(name, Grid(field).file("", arrays));
}

class VtuWriter final : public Writer, public WritesSeries {
public:
    std::unique_ptr<SeriesSink> begin(const Results& setup, GrowingFolder& folder) const override {
        return std::make_unique<Collection>(setup, folder);
    }

    void write(const Results& results, Folder& folder) const override {
        if (results.truth) writeImage(*results.truth, nullptr, folderOf(nullptr) / "image.vtu", folder);
        for (const MethodResult& method : results.methods) {
            writeImage(method.state, &method, folderOf(&method) / "image.vtu", folder);
        }
        if (!results.fields.mesh) return;
        const auto arrays = [](const auto& fields) {
            std::string text;
            for (const auto& [name, values] : fields) text += dataArray(name, values);
            return text;
        };
        const auto& [mesh, atNodes, inCells] = results.fields;
        folder.write("fields.vtu", Grid(*mesh, mesh->cells).file(arrays(atNodes), arrays(inCells)));
    }
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Writer, VtuWriter>("vtu", "Images and fields on their meshes, for ParaView.").priority = 20;
}

} // namespace lenz::vtu
