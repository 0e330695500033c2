#pragma once

#include <lenz/mesh.hpp>

#include <cstdint>
#include <memory>

namespace lenz {

/// Where the values of a block lie in space: one sample in each of some cells of a mesh.
struct Field {
    /// Two samples that share a face.
    struct Link {
        int first;
        int second;
        double area;     ///< Of the face: m in 2D, m² in 3D.
        double distance; ///< Between the samples, along the face's normal; m.
    };

    std::shared_ptr<const Mesh> mesh;
    std::vector<int> cells;
    Matrix points;  ///< One column for each sample.
    Vector weights; ///< The area or volume that each sample stands for.
    std::vector<Link> links;
    std::vector<std::string> axes = {"x", "y", "z"}; ///< The names of the coordinates, for plots.
};

enum class Role : std::uint8_t {
    Image,    ///< Estimated and regularized.
    Nuisance, ///< Estimated, under its own Gaussian prior.
    Fixed     ///< Held, unless a method lists it under "estimate": it is then a nuisance.
};

/// A named group of real parameters.
struct Block {
    std::string name;
    std::string unit;
    Role role = Role::Image;
    Vector start;
    Vector lower; ///< Empty for no bound.
    Vector upper;
    /// A typical size of the values, which makes the unknowns dimensionless.
    double scale = 1;
    /// The standard deviation of a nuisance's unknowns about the background.
    double spread = 1;
    /// The parametrization that suits the block. Empty for the default one. With "log", values are compared
    /// by their ratios, also in shapes and pictures.
    std::string parametrization;
    /// Null for plain values.
    std::shared_ptr<const Field> field;
    /// If the values are the coefficients of a Fourier series, the order of each; otherwise empty.
    Vector harmonics;

    [[nodiscard]] Index size() const { return start.size(); }
};

/// Blocks laid end to end in one vector.
class Layout {
public:
    /// Missing bounds become infinite.
    void add(Block block);

    [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
    [[nodiscard]] Index size() const { return offsets_.back(); }
    [[nodiscard]] Index offset(std::size_t block) const { return offsets_[block]; }

    /// The index of the block with this name; an error at `where` if there is none.
    [[nodiscard]] std::size_t find(const std::string& name, const Options& where) const;

    /// The part of `all` that belongs to a block.
    template <class Values> [[nodiscard]] auto part(Values& all, std::size_t block) const {
        return all.segment(offsets_[block], blocks_[block].size());
    }

    [[nodiscard]] Vector start() const { return join(&Block::start); }
    [[nodiscard]] Vector lower() const { return join(&Block::lower); }
    [[nodiscard]] Vector upper() const { return join(&Block::upper); }

private:
    [[nodiscard]] Vector join(Vector Block::* member) const;

    std::vector<Block> blocks_;
    std::vector<Index> offsets_{0};
};

} // namespace lenz
