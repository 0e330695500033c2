#include <lenz/mesh.hpp>
#include <lenz/plugin.hpp>

#include <array>

namespace {

using namespace lenz;

/// A square of triangles about the origin. Every other stretch of its outline is an electrode, anticlockwise.
class Square final : public MeshSource {
public:
    /// Simulated data must not come from the mesh that inverts them, so theirs is finer.
    Square(const Options& options, const Context& context)
        : side_(options["side"].number()), stretches_(2 * options["electrodes"].integer() + 1),
          fineness_(options["fineness"].integer() + (context.simulation ? 1 : 0)), count_(stretches_ * fineness_) {}

    Mesh mesh(const MeshRequest& /*request*/) const override {
        Mesh mesh{.nodes = Matrix(2, (count_ + 1) * (count_ + 1)),
                  .cells = IndexMatrix(3, 2 * count_ * count_),
                  .regionNames = {"domain"}};
        mesh.regions.assign(mesh.cellCount(), 0);
        Index cell = 0;
        for (int i = 0; i <= count_; ++i) {
            for (int j = 0; j <= count_; ++j) {
                mesh.nodes.col(node(i, j)) << side_ * (i - count_ / 2.0) / count_, side_ * (j - count_ / 2.0) / count_;
                if (i == count_ || j == count_) continue;
                mesh.cells.col(cell++) << node(i, j), node(i + 1, j), node(i + 1, j + 1);
                mesh.cells.col(cell++) << node(i, j), node(i + 1, j + 1), node(i, j + 1);
            }
        }
        for (int side = 0; side < 4; ++side) {
            for (int stretch = 1; stretch < stretches_; stretch += 2) {
                IndexMatrix faces(2, fineness_);
                for (int k = 0; k < fineness_; ++k)
                    faces.col(k) << onSide(side, stretch * fineness_ + k), onSide(side, stretch * fineness_ + k + 1);
                mesh.boundaries.emplace("electrode" + std::to_string(mesh.boundaries.size() + 1), faces);
            }
        }
        return mesh;
    }

private:
    int node(int i, int j) const { return i * (count_ + 1) + j; }

    int onSide(int side, int step) const {
        return std::array{node(step, 0), node(count_, step), node(count_ - step, count_), node(0, count_ - step)}.at(
            side);
    }

    double side_;
    int stretches_;
    int fineness_;
    int count_; ///< Of cells along a side.
};

} // namespace

LENZ_PLUGIN(registrar) {
    registrar.add<MeshSource, Square>(
        "@NAME@", "A square, with the region \"domain\" and electrodes along its sides.",
        {option::number("side", "m", "Of the square.").positive(),
         option::integer("electrodes", "On each side.").between(1, 32).byDefault(2),
         option::integer("fineness", "Cells along an electrode.").between(1, 32).byDefault(3)});
}
