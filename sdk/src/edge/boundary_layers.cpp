#include <lenz/sdk/boundary_layers.hpp>

#include <Eigen/Geometry>

#include <algorithm>

namespace lenz {
namespace {

struct Facet {
    std::array<int, 3> nodes; ///< Ascending.
    int cell;
    Eigen::Vector3d inward; ///< As long as the facet's area.
    double handedness;      ///< 1 if the nodes run anticlockwise about `inward`, or else −1.
};

std::vector<Facet> surfaceOf(const Mesh& mesh, const std::vector<bool>& body) {
    std::vector<Facet> surface;
    for (const Face& face : faces(mesh)) {
        if (body[face.first] == (face.second >= 0 && body[face.second])) continue;
        const int cell = body[face.first] ? face.first : face.second;
        const Eigen::Matrix3d corners = faceCorners(mesh, face);
        const Eigen::Vector3d normal = (corners.col(1) - corners.col(0)).cross(corners.col(2) - corners.col(0)) / 2;
        const Eigen::Vector3d centre = cellCorners(mesh, cell).rowwise().mean();
        const double handedness = std::copysign(1, normal.dot(centre - corners.col(0)));
        surface.push_back({face.nodes, cell, handedness * normal, handedness});
    }
    return surface;
}

/// The depth of each layer's inner side.
std::vector<double> layerDepths(const Mesh& mesh, const std::vector<int>& cells, const std::vector<Facet>& surface,
                                double depth) {
    double area = 0;
    double behind = 0;
    double volume = 0;
    for (const Facet& facet : surface) {
        area += facet.inward.norm();
        behind += measure(cellCorners(mesh, facet.cell));
    }
    for (const int cell : cells) volume += measure(cellCorners(mesh, cell));
    const double height = 3 * behind / area;
    const double room = 0.7 * volume / area;
    std::vector<double> depths;
    if (depth < 1.2 * height) depths.push_back(std::min({depth, 0.55 * height, room}));
    if (2 * depth < 0.7 * height && 2 * depth < room) depths.push_back(std::min(3 * depth, room));
    return depths;
}

/// For each node of the surface, the move that takes it a unit from all its facets, as nearly as can be. Others get 0.
Matrix inwardMoves(Index nodeCount, const std::vector<Facet>& surface) {
    std::vector<Eigen::Matrix3d> spreads(nodeCount, Eigen::Matrix3d::Zero());
    Matrix moves = Matrix::Zero(3, nodeCount);
    for (const Facet& facet : surface) {
        const Eigen::Vector3d normal = facet.inward.normalized();
        for (const int node : facet.nodes) {
            spreads[node] += normal * normal.transpose();
            moves.col(node) += normal;
        }
    }
    for (Index node = 0; node < nodeCount; ++node) {
        // Where the facets are nearly parallel, this pull towards their mean normal decides.
        const double pull = 0.03 * spreads[node].trace();
        const Eigen::Vector3d sum = moves.col(node);
        if (pull > 0)
            moves.col(node) =
                (spreads[node] + pull * Eigen::Matrix3d::Identity()).inverse() * (sum + pull * sum.normalized());
    }
    return moves;
}

/// Has each inner node move as its neighbours do on average.
void spreadInwards(const Mesh& mesh, const std::vector<int>& cells, const std::vector<bool>& onSurface, Matrix& moves) {
    for (int sweep = 0; sweep < 40; ++sweep) {
        Matrix sums = Matrix::Zero(3, moves.cols());
        Vector counts = Vector::Zero(moves.cols());
        for (const int cell : cells) {
            Eigen::Vector3d sum = Eigen::Vector3d::Zero();
            for (const int node : mesh.cells.col(cell)) sum += moves.col(node);
            for (const int node : mesh.cells.col(cell)) {
                sums.col(node) += sum - moves.col(node);
                counts[node] += 3;
            }
        }
        for (Index node = 0; node < moves.cols(); ++node) {
            if (!onSurface[node] && counts[node] > 0) moves.col(node) = sums.col(node) / counts[node];
        }
    }
}

/// A prism's tetrahedra: corners 0 to 2 are its outer side, and 3 to 5 its inner one. Each diagonal runs inwards from
/// the lower node to the higher, so that neighbours agree.
constexpr std::array<std::array<int, 4>, 3> prismCells{{{0, 1, 2, 5}, {0, 1, 5, 4}, {0, 3, 4, 5}}};

/// Shortens the moves around each cell that they would flatten or turn over. Gives whether there was none.
bool relax(const Mesh& mesh, const std::vector<int>& cells, const std::vector<Facet>& surface, Matrix& moves) {
    Vector factors = Vector::Ones(moves.cols());
    const Matrix moved = mesh.nodes + moves;
    for (const int cell : cells) {
        const auto nodes = mesh.cells.col(cell);
        if (signedVolume(moved(Eigen::all, nodes)) / signedVolume(cellCorners(mesh, cell)) < 0.1)
            factors(nodes).setConstant(0.7);
    }
    for (const Facet& facet : surface) {
        Eigen::Matrix<double, 3, 6> prism;
        prism << mesh.nodes(Eigen::all, facet.nodes), moved(Eigen::all, facet.nodes);
        for (const auto& corners : prismCells) {
            if (facet.handedness * signedVolume(prism(Eigen::all, corners)) <= 0) factors(facet.nodes).setConstant(0.7);
        }
    }
    moves *= factors.asDiagonal();
    return factors.minCoeff() == 1;
}

/// Copies the surface's nodes to each depth, and joins the copies by prisms.
void insertLayers(Mesh& mesh, const std::vector<int>& cells, const std::vector<Facet>& surface,
                  const std::vector<bool>& onSurface, const Matrix& moves, const std::vector<double>& depths) {
    const Index layers = std::ssize(depths);
    IndexMatrix copies(layers + 1, moves.cols());
    int next = static_cast<int>(moves.cols());
    mesh.nodes.conservativeResize(3, next + layers * std::ranges::count(onSurface, true));
    for (int node = 0; node < moves.cols(); ++node) {
        copies.col(node).setConstant(node);
        if (!onSurface[node]) mesh.nodes.col(node) += moves.col(node);
        for (Index layer = 0; onSurface[node] && layer < layers; ++layer) {
            mesh.nodes.col(next) = mesh.nodes.col(node) + depths[layer] / depths.back() * moves.col(node);
            copies(layer + 1, node) = next++;
        }
    }
    for (const int cell : cells) {
        for (int& node : mesh.cells.col(cell)) node = copies(layers, node);
    }
    Index cell = mesh.cellCount();
    mesh.cells.conservativeResize(4, cell + 3 * layers * std::ssize(surface));
    for (const Facet& facet : surface) {
        for (Index piece = 0; piece < 3 * layers; ++piece, ++cell) {
            for (int i = 0; i < 4; ++i) {
                const int corner = prismCells.at(piece % 3).at(i);
                mesh.cells(i, cell) = copies(piece / 3 + corner / 3, facet.nodes.at(corner % 3));
            }
            if (facet.handedness < 0) std::swap(mesh.cells(0, cell), mesh.cells(1, cell));
            mesh.regions.push_back(mesh.regions[facet.cell]);
            if (!mesh.inclusions.empty()) mesh.inclusions.push_back(mesh.inclusions[facet.cell]);
        }
    }
}

} // namespace

void addBoundaryLayers(Mesh& mesh, const std::vector<bool>& body, double depth) {
    std::vector<int> cells;
    for (int cell = 0; cell < mesh.cellCount(); ++cell) {
        if (body[cell]) cells.push_back(cell);
    }
    const std::vector<Facet> surface = surfaceOf(mesh, body);
    const std::vector<double> depths = layerDepths(mesh, cells, surface, depth);
    if (depths.empty()) return;
    std::vector<bool> onSurface(mesh.nodeCount());
    for (const Facet& facet : surface) {
        for (const int node : facet.nodes) onSurface[node] = true;
    }
    Matrix moves = depths.back() * inwardMoves(mesh.nodeCount(), surface);
    spreadInwards(mesh, cells, onSurface, moves);
    for (int attempt = 0; attempt < 40; ++attempt) {
        if (!relax(mesh, cells, surface, moves)) continue;
        insertLayers(mesh, cells, surface, onSurface, moves, depths);
        return;
    }
}

} // namespace lenz
