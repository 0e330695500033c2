#include <lenz/plugin.hpp>
#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/markup.hpp>
#include <lenz/writer.hpp>

#include <fmt/core.h>

#include <bit>

namespace lenz {
namespace {

static_assert(std::endian::native == std::endian::little);

/// One column for each point or cell. VTK's inline form is base64 of the byte count followed by the bytes.
template <class Scalar> std::string dataArray(const std::string& name, const DenseMatrix<Scalar>& values) {
    const std::uint64_t size = values.size() * sizeof(Scalar);
    std::string bytes(reinterpret_cast<const char*>(&size), sizeof size);
    bytes.append(reinterpret_cast<const char*>(values.data()), size);
    const char* type = std::is_same_v<Scalar, double> ? "Float64" : sizeof(Scalar) == 1 ? "UInt8" : "Int32";
    const std::string components = values.rows() > 1 ? fmt::format(" NumberOfComponents=\"{}\"", values.rows()) : "";
    return fmt::format("<DataArray type=\"{}\" Name=\"{}\"{} format=\"binary\">{}</DataArray>\n", type,
                       escapeMarkup(name), components, base64(bytes));
}

std::string grid(const Mesh& mesh, const IndexMatrix& cells, const std::string& pointData,
                 const std::string& cellData) {
    constexpr std::uint8_t triangle = 5;
    constexpr std::uint8_t quadrilateral = 9;
    constexpr std::uint8_t tetrahedron = 10;
    const std::uint8_t type = mesh.dimension() == 3 ? tetrahedron : hasSimplices(mesh) ? triangle : quadrilateral;
    Matrix points = Matrix::Zero(3, mesh.nodeCount());
    points.topRows(mesh.dimension()) = mesh.nodes;
    IndexMatrix offsets(1, cells.cols());
    for (Index i = 0; i < cells.cols(); ++i) offsets(i) = static_cast<int>((i + 1) * cells.rows());
    return fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<UnstructuredGrid><Piece NumberOfPoints="{}" NumberOfCells="{}">
<Points>{}</Points>
<Cells>{}{}{}</Cells>
<PointData>{}</PointData>
<CellData>{}</CellData>
</Piece></UnstructuredGrid>
</VTKFile>
)",
                       points.cols(), cells.cols(), dataArray("points", points),
                       dataArray<int>("connectivity", cells.reshaped(1, cells.size())), dataArray("offsets", offsets),
                       dataArray<std::uint8_t>("types", DenseMatrix<std::uint8_t>::Constant(1, cells.cols(), type)),
                       pointData, cellData);
}

/// Every field of a state that lies on its image's cells. `method` is null for the truth.
void writeImage(const State& state, const MethodResult* method, const std::filesystem::path& name, Folder& folder) {
    const std::optional<std::size_t> image = state.imageBlock();
    if (!image) return;
    const Field& field = *state.layout.blocks()[*image].field;
    std::string arrays;
    for (std::size_t b = 0; b < state.layout.blocks().size(); ++b) {
        const Block& block = state.layout.blocks()[b];
        if (block.field.get() != &field) continue;
        const Matrix values = state.layout.part(state.parameters, b).transpose();
        arrays += dataArray(block.name, values);
        if (method != nullptr && method->fitsChange) {
            arrays += dataArray<double>(block.name + "_change",
                                        values - state.layout.part(method->background, b).transpose());
        }
    }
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
    folder.write(name, grid(*field.mesh, field.mesh->cells(Eigen::all, field.cells), "", arrays));
}

class VtuWriter final : public Writer {
public:
    void write(const Results& results, Folder& folder) const override {
        if (results.truth) writeImage(*results.truth, nullptr, "truth.vtu", folder);
        for (const MethodResult& method : results.methods) {
            writeImage(method.state, &method, std::filesystem::path(method.name) / "image.vtu", folder);
        }
        if (!results.fields.mesh) return;
        const auto arrays = [](const auto& fields) {
            std::string text;
            for (const auto& [name, values] : fields) text += dataArray(name, values);
            return text;
        };
        const auto& [mesh, atNodes, inCells] = results.fields;
        folder.write("fields.vtu", grid(*mesh, mesh->cells, arrays(atNodes), arrays(inCells)));
    }
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<Writer, VtuWriter>("vtu", "Images and fields on their meshes, for ParaView.").priority = 20;
}

} // namespace lenz
