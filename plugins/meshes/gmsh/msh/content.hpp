#pragma once

#include <lenz/mesh.hpp>

#include <array>
#include <string_view>

// Gmsh's file format, versions 2.2 and 4.1. Its own reader takes a quarter of a second to start, and would run a file
// with another header as a script.

namespace lenz::meshing::msh {

using Tag = std::size_t;

/// What a file says of a mesh.
struct Content {
    struct Node {
        Tag tag;
        std::array<double, 3> place;
    };

    /// Simplices that lie in the same physical groups.
    struct Elements {
        int dimension;
        std::vector<int> groups;
        std::vector<Tag> corners; ///< Of one after another. Those of a higher order lose their other nodes.
    };

    std::map<std::pair<int, int>, std::string> names; ///< Of the physical groups, by dimension and number.
    std::vector<Node> nodes;
    std::vector<Elements> elements;
};

/// Whether a file that begins so has its numbers in binary.
[[nodiscard]] bool isBinary(std::string_view beginning);

/// Throws InputError, with the place and the cause.
[[nodiscard]] Content parse(std::string_view bytes);

/// The cells keep their order, and the nodes that they use that of their tags. Throws InputError if it is unsound.
[[nodiscard]] Mesh assemble(Content content);

} // namespace lenz::meshing::msh
