#include "grid.hpp"

#include <lenz/sdk/cells.hpp>
#include <lenz/sdk/markup.hpp>

#include <fmt/core.h>

#include <bit>

namespace lenz::vtu {

static_assert(std::endian::native == std::endian::little);

/// VTK's inline form is base64 of the byte count followed by the bytes.
template <class Scalar> std::string dataArray(const std::string& name, const DenseMatrix<Scalar>& values) {
    const std::uint64_t size = values.size() * sizeof(Scalar);
    std::string bytes(reinterpret_cast<const char*>(&size), sizeof size);
    bytes.append(reinterpret_cast<const char*>(values.data()), size);
    const char* type = std::is_same_v<Scalar, double> ? "Float64" : sizeof(Scalar) == 1 ? "UInt8" : "Int32";
    const std::string components = values.rows() > 1 ? fmt::format(" NumberOfComponents=\"{}\"", values.rows()) : "";
    return fmt::format("<DataArray type=\"{}\" Name=\"{}\"{} format=\"binary\">{}</DataArray>\n", type,
                       escapeMarkup(name), components, base64(bytes));
}

template std::string dataArray(const std::string&, const Matrix&);
template std::string dataArray(const std::string&, const IndexMatrix&);

Grid::Grid(const Mesh& mesh, const IndexMatrix& cells) {
    constexpr std::uint8_t triangle = 5;
    constexpr std::uint8_t quadrilateral = 9;
    constexpr std::uint8_t tetrahedron = 10;
    const std::uint8_t type = mesh.dimension() == 3 ? tetrahedron : hasSimplices(mesh) ? triangle : quadrilateral;
    Matrix points = Matrix::Zero(3, mesh.nodeCount());
    points.topRows(mesh.dimension()) = mesh.nodes;
    IndexMatrix offsets(1, cells.cols());
    for (Index i = 0; i < cells.cols(); ++i) offsets(i) = static_cast<int>((i + 1) * cells.rows());
    opening_ =
        fmt::format(R"(<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<UnstructuredGrid><Piece NumberOfPoints="{}" NumberOfCells="{}">
<Points>{}</Points>
<Cells>{}{}{}</Cells>
)",
                    points.cols(), cells.cols(), dataArray("points", points),
                    dataArray<int>("connectivity", cells.reshaped(1, cells.size())), dataArray("offsets", offsets),
                    dataArray<std::uint8_t>("types", DenseMatrix<std::uint8_t>::Constant(1, cells.cols(), type)));
}

std::string Grid::file(const std::string& pointData, const std::string& cellData) const {
    return opening_ + "<PointData>" + pointData + "</PointData>\n<CellData>" + cellData +
           "</CellData>\n</Piece></UnstructuredGrid>\n</VTKFile>\n";
}

std::string blockArrays(const Layout& layout, ConstVectorView parameters, const Field& field,
                        const MethodResult* method) {
    std::string arrays;
    for (std::size_t b = 0; b < layout.blocks().size(); ++b) {
        const Block& block = layout.blocks()[b];
        if (block.field.get() != &field) continue;
        const Matrix values = layout.part(parameters, b).transpose();
        arrays += dataArray(block.name, values);
        if (method != nullptr && method->fitsChange)
            arrays +=
                dataArray<double>(block.name + "_change", values - layout.part(method->background, b).transpose());
    }
    return arrays;
}

} // namespace lenz::vtu
