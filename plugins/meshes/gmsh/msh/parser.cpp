#include "content.hpp"
#include "cursor.hpp"

#include <fmt/core.h>

#include <sstream>

namespace lenz::meshing::msh {
namespace {

struct Simplex {
    int dimension;
    int nodes;
};

/// By Gmsh's numbers of the types of elements.
Simplex simplexOf(int type) {
    static const std::map<int, Simplex> simplices{
        {15, {0, 1}},  {1, {1, 2}},    {8, {1, 3}},   {26, {1, 4}},  {27, {1, 5}},  {28, {1, 6}},
        {2, {2, 3}},   {9, {2, 6}},    {20, {2, 9}},  {21, {2, 10}}, {22, {2, 12}}, {23, {2, 15}},
        {24, {2, 15}}, {25, {2, 21}},  {4, {3, 4}},   {11, {3, 10}}, {29, {3, 20}}, {30, {3, 35}},
        {31, {3, 56}}, {137, {3, 16}}, {32, {3, 22}}, {33, {3, 28}}};
    static const std::map<int, const char*> others{
        {3, "quadrangles"}, {5, "hexahedra"}, {6, "prisms"}, {7, "pyramids"}};
    if (const auto found = simplices.find(type); found != simplices.end()) return found->second;
    throw InputError(fmt::format("it has {}. Use triangles or tetrahedra, of order 5 at most.",
                                 others.contains(type) ? others.at(type) : fmt::format("elements of type {}", type)));
}

class Parser {
public:
    explicit Parser(std::string_view bytes) : in_(bytes, isBinary(bytes)) {}

    Content parse() && {
        readHeader();
        for (std::string_view line = in_.line(); !line.empty(); line = in_.line()) {
            if (!line.starts_with('$')) continue;
            const std::string name(line.substr(1));
            const std::string end = "$End" + name;
            if (!readSection(name)) {
                in_.skipPast(end);
            } else if (in_.line() != end) {
                throw in_.error(fmt::format("${} holds more than its count says, or lacks its {}.", name, end));
            }
        }
        return std::move(content_);
    }

private:
    void readHeader() {
        if (in_.line() != "$MeshFormat") throw InputError("it does not begin with $MeshFormat, so it is no Gmsh mesh.");
        const auto version = in_.written<double>();
        old_ = version >= 2 && version < 3;
        if (!old_ && version != 4.1)
            throw InputError(fmt::format("its format is {}. Save it as version 2.2 or 4.1.", version));
        in_.written<int>();
        if (const std::size_t width = in_.countLine(); in_.binary() && (width != sizeof(Tag) || in_.next<int>() != 1))
            throw InputError("it is in the binary form of another kind of machine. Save it as text.");
        in_.skipPast("$EndMeshFormat");
    }

    bool readSection(const std::string& name) {
        if (name == "PhysicalNames") {
            readNames();
        } else if (name == "Entities" || name == "PartitionedEntities") {
            readEntities(name != "Entities");
        } else if (name == "Nodes" || name == "ParametricNodes") {
            old_ ? readNodeList(name != "Nodes") : readNodeBlocks();
        } else if (name == "Elements") {
            old_ ? readElementList() : readElementBlocks();
        } else {
            return false;
        }
        return true;
    }

    void readNames() {
        for (std::size_t count = in_.countLine(); count > 0; --count) {
            const int dimension = in_.written<int>();
            const int number = in_.written<int>();
            std::string_view name = in_.line();
            if (name.size() > 1 && name.starts_with('"') && name.ends_with('"')) name = name.substr(1, name.size() - 2);
            if (!name.empty()) content_.names[{dimension, number}] = name;
        }
    }

    std::array<double, 3> place() { return {in_.next<double>(), in_.next<double>(), in_.next<double>()}; }

    /// Its sign is an orientation.
    int group() { return std::abs(std::max(in_.next<int>(), -std::numeric_limits<int>::max())); }

    template <class Number> void readCorners(Simplex simplex) {
        for (int i = 0; i <= simplex.dimension; ++i) content_.elements.back().corners.push_back(in_.next<Number>());
        in_.skip<Number>(simplex.nodes - simplex.dimension - 1);
    }

    // Version 2.2.

    void readNodeList(bool parametric) {
        for (std::size_t count = in_.countLine(); count > 0; --count) {
            content_.nodes.push_back({in_.next<unsigned>(), place()});
            if (!parametric) continue;
            const auto dimension = in_.next<unsigned>();
            in_.skip<int>(1);
            in_.skip<double>(dimension % 3);
        }
    }

    /// A binary file gives the type once for a run of elements, and a text file for each.
    void readElementList() {
        for (std::size_t left = in_.countLine(); left > 0;) {
            if (!in_.binary()) in_.skip<Tag>(1);
            const Simplex simplex = simplexOf(in_.next<int>());
            const std::size_t run = in_.binary() ? in_.next<unsigned>() : 1;
            const auto tags = in_.next<unsigned>();
            if (run > left) throw in_.error("there are more elements than the count says.");
            for (std::size_t i = 0; i < run; ++i, --left) {
                if (in_.binary()) in_.skip<int>(1);
                continueBlock(simplex.dimension, tags > 0 ? group() : 0);
                if (tags > 0) in_.skip<int>(tags - 1);
                readCorners<unsigned>(simplex);
            }
        }
    }

    void continueBlock(int dimension, int number) {
        std::vector<Content::Elements>& blocks = content_.elements;
        if (!blocks.empty() && blocks.back().dimension == dimension &&
            (blocks.back().groups.empty() ? 0 : blocks.back().groups.front()) == number) {
            return;
        }
        blocks.push_back({dimension, std::vector(number != 0 ? 1 : 0, number)});
    }

    // Version 4.1, in which an element lies in the groups of its entity.

    void readEntities(bool partitioned) {
        if (partitioned) {
            in_.skip<Tag>(1);
            in_.skip<int>(2 * in_.next<std::size_t>());
        }
        std::array<std::size_t, 4> counts{};
        for (std::size_t& count : counts) count = in_.next<std::size_t>();
        for (int dimension = 0; dimension < 4; ++dimension) {
            for (std::size_t i = 0; i < counts.at(dimension); ++i) readEntity(dimension, partitioned);
        }
    }

    void readEntity(int dimension, bool partitioned) {
        std::vector<int>& groups = groups_[{dimension, in_.next<int>()}];
        const bool seam = partitioned && in_.next<int>() != dimension; // It bears the groups of what it cuts.
        if (partitioned) {
            in_.skip<int>(1);
            in_.skip<int>(in_.next<std::size_t>());
        }
        in_.skip<double>(dimension == 0 ? 3 : 6);
        for (auto count = in_.next<std::size_t>(); count > 0; --count) groups.push_back(group());
        if (seam) groups.clear();
        if (dimension > 0) in_.skip<int>(in_.next<std::size_t>());
    }

    std::size_t blockCount() {
        const auto count = in_.next<std::size_t>();
        in_.skip<Tag>(3);
        return count;
    }

    void readNodeBlocks() {
        std::vector<Content::Node>& nodes = content_.nodes;
        for (std::size_t blocks = blockCount(); blocks > 0; --blocks) {
            const auto dimension = in_.next<unsigned>();
            in_.skip<int>(1);
            const bool parametric = in_.next<int>() != 0;
            const std::size_t first = nodes.size();
            for (auto count = in_.next<std::size_t>(); count > 0; --count) nodes.push_back({in_.next<Tag>()});
            for (std::size_t i = first; i < nodes.size(); ++i) {
                nodes[i].place = place();
                if (parametric) in_.skip<double>(dimension);
            }
        }
    }

    void readElementBlocks() {
        for (std::size_t blocks = blockCount(); blocks > 0; --blocks) {
            const std::pair entity{in_.next<int>(), in_.next<int>()};
            const Simplex simplex = simplexOf(in_.next<int>());
            content_.elements.push_back({simplex.dimension, groups_[entity]});
            for (auto count = in_.next<std::size_t>(); count > 0; --count) {
                in_.skip<Tag>(1);
                readCorners<Tag>(simplex);
            }
        }
    }

    Cursor in_;
    bool old_ = false;
    std::map<std::pair<int, int>, std::vector<int>> groups_; ///< Of each entity, by dimension and tag.
    Content content_;
};

} // namespace

bool isBinary(std::string_view beginning) {
    std::istringstream header(std::string(beginning.substr(0, 100)));
    std::string word;
    int binary = 0;
    return beginning.starts_with("$MeshFormat") && header >> word >> word >> binary && binary == 1;
}

Content parse(std::string_view bytes) { return Parser(bytes).parse(); }

} // namespace lenz::meshing::msh
