#pragma once

#include <lenz/results.hpp>

namespace lenz::vtu {

/// One column for each point or cell. For double and int.
template <class Scalar> [[nodiscard]] std::string dataArray(const std::string& name, const DenseMatrix<Scalar>& values);

/// Some cells of a mesh, encoded once for any number of files.
class Grid {
public:
    Grid(const Mesh& mesh, const IndexMatrix& cells);
    explicit Grid(const Field& field) : Grid(*field.mesh, field.mesh->cells(Eigen::all, field.cells)) {}

    [[nodiscard]] std::string file(const std::string& pointData, const std::string& cellData) const;

private:
    std::string opening_;
};

/// The blocks that lie on `field`, and their changes if `method` fits one. It is null for the truth.
[[nodiscard]] std::string blockArrays(const Layout& layout, ConstVectorView parameters, const Field& field,
                                      const MethodResult* method);

} // namespace lenz::vtu
