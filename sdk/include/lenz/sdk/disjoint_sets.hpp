#pragma once

#include <numeric>
#include <vector>

namespace lenz {

/// The numbers below a count, in sets that can be joined: the connected pieces of a mesh, for example.
class DisjointSets {
public:
    explicit DisjointSets(std::ptrdiff_t count) : parents_(count), count_(count) {
        std::iota(parents_.begin(), parents_.end(), 0);
    }

    [[nodiscard]] std::ptrdiff_t count() const { return count_; }

    /// The member that stands for a member's set.
    [[nodiscard]] int root(int member) {
        while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
        return member;
    }

    /// Joins the sets of all `members`.
    template <class Members> void join(const Members& members) {
        for (const int member : members) {
            const int own = root(member);
            const int first = root(members[0]);
            if (own != first) --count_;
            parents_[own] = first;
        }
    }

private:
    std::vector<int> parents_;
    std::ptrdiff_t count_;
};

} // namespace lenz
