#include "assembly.hpp"

#include <lenz/sdk/lagrange.hpp>

namespace lenz::ert {
namespace {

/// Of one element, held without allocation.
using Freedoms = Eigen::Matrix<int, Eigen::Dynamic, 1, Eigen::ColMajor, ElementMatrix::MaxRowsAtCompileTime>;

class Assembler {
public:
    Assembler(const Body& body, const Electrodes& electrodes, const std::vector<Mode>& modes, int order)
        : body_(body), mesh_(*body.mesh), electrodes_(electrodes), modes_(modes), space_(mesh_, order),
          cellFreedoms_(space_.freedoms(mesh_.cells)), driven_(electrodes.count() - (body.unbounded() ? 0 : 1)),
          matrix_(std::ssize(modes) * space_.size() + (electrodes.plates.empty() ? 0 : driven_)) {}

    System assemble() && {
        std::multimap<int, const Body::FarFace*> farFaces;
        for (const Body::FarFace& face : body_.far) farFaces.emplace(face.cell, &face);
        const Vector centre = sourceCentre();
        matrix_.addTerms(std::ssize(body_.groups), [&](Index group, MatrixSum& term) {
            for (const int cell : body_.groups[group].cells) {
                addCell(cell, term);
                for (auto [face, end] = farFaces.equal_range(cell); face != end; ++face)
                    addFar(*face->second, centre, term);
            }
        });
        for (int plate = 0; plate < std::ssize(electrodes_.plates); ++plate) {
            if (electrodes_.tracks.empty()) {
                addPlate(plate);
            } else {
                addTrack(plate);
            }
        }
        matrix_.finish();
        const SparseMatrix loads = ports();
        return {std::move(matrix_), loads, std::ssize(modes_), space_.size()};
    }

private:
    int offsetOf(const Mode& mode) const { return static_cast<int>((&mode - modes_.data()) * space_.size()); }

    /// In the middle of the electrodes, at the height of the highest.
    Vector sourceCentre() const {
        Matrix places = electrodes_.points;
        if (places.size() == 0) places = mesh_.nodes(Eigen::all, electrodes_.plates.front().reshaped());
        Vector centre = places.rowwise().mean();
        centre.tail(1).setConstant(places.bottomRows(1).maxCoeff());
        return centre;
    }

    void addCell(int cell, MatrixSum& term) const {
        const Corners corners = cellCorners(mesh_, cell);
        const Eigen::Matrix3d tensor = body_.tensor(cell);
        const ElementMatrix stiffness = space_.stiffness(corners, tensor);
        const ElementMatrix mass = alongStrike(tensor) * space_.mass(corners);
        const bool floats = !body_.unbounded() && modes_.front().wavenumber == 0 && !electrodes_.sites.empty();
        for (const Mode& mode : modes_) {
            ElementMatrix element = mode.scale * (stiffness + mode.wavenumber * mode.wavenumber * mass);
            // Between points alone the potential floats. A leak from one node fixes it, and carries no current.
            if (floats && cell == electrodes_.sites.back().cell) element(0, 0) *= 2;
            term.add(Freedoms(cellFreedoms_.col(cell).array() + offsetOf(mode)), element);
        }
    }

    void addFar(const Body::FarFace& face, const Vector& centre, MatrixSum& term) const {
        const ElementMatrix mass = space_.mass(mesh_.nodes(Eigen::all, face.nodes));
        for (const Mode& mode : modes_) {
            const ElementMatrix element = mode.scale * farAdmittance(body_, face, centre, mode) * mass;
            term.add(Freedoms(space_.freedoms(face.nodes).array() + offsetOf(mode)), element);
        }
    }

    void addPlate(int plate) {
        const IndexMatrix& faces = electrodes_.plates[plate];
        const IndexMatrix faceFreedoms = space_.freedoms(faces);
        const Index size = faceFreedoms.rows();
        Freedoms freedoms = Freedoms::Constant(size + 1, voltageOf(plate));
        Matrix contact(size + 1, size + 1);
        for (Index face = 0; face < faces.cols(); ++face) {
            const ElementMatrix mass = modes_.front().scale * space_.mass(mesh_.nodes(Eigen::all, faces.col(face)));
            freedoms.head(size) = faceFreedoms.col(face);
            contact << mass, -mass.rowwise().sum(), -mass.colwise().sum(), mass.sum();
            matrix_.add(freedoms, contact);
        }
        matrix_.endTerm();
    }

    void addTrack(int plate) {
        for (const Track::Sample& sample : electrodes_.tracks[plate].samples()) {
            const Vector shapes = space_.values(Eigen::Vector2d(1 - sample.along, sample.along));
            Vector drop(shapes.size() + 1);
            drop << shapes, -1;
            Freedoms freedoms(drop.size());
            freedoms << space_.freedoms(sample.nodes), voltageOf(plate);
            matrix_.add(freedoms, Matrix(modes_.front().scale * drop * drop.transpose()));
            matrix_.endTerm();
        }
    }

    int voltageOf(int plate) const { return plate < driven_ ? static_cast<int>(space_.size()) + plate : -1; }

    SparseMatrix ports() const {
        Entries entries;
        const auto inject = [&](const Site& site, Index port, double current) {
            const Vector shares = current * space_.values(site.barycentric);
            for (const Mode& mode : modes_) {
                for (Index i = 0; i < shares.size(); ++i)
                    entries.emplace_back(offsetOf(mode) + cellFreedoms_(i, site.cell), port, shares[i]);
            }
        };
        for (Index port = 0; port < driven_; ++port) {
            if (electrodes_.sites.empty()) {
                entries.emplace_back(space_.size() + port, port, 1);
                continue;
            }
            inject(electrodes_.sites[port], port, 1);
            if (!body_.unbounded()) inject(electrodes_.sites.back(), port, -1);
        }
        return sparseMatrix(matrix_.size(), driven_, entries);
    }

    const Body& body_;
    const Mesh& mesh_;
    const Electrodes& electrodes_;
    const std::vector<Mode>& modes_;
    LagrangeSpace space_;
    IndexMatrix cellFreedoms_;
    Index driven_;
    MatrixSum matrix_;
};

} // namespace

System assembleSystem(const Body& body, const Electrodes& electrodes, const std::vector<Mode>& modes, int order) {
    return Assembler(body, electrodes, modes, order).assemble();
}

} // namespace lenz::ert
