#include <lenz/error.hpp>
#include <lenz/limits.hpp>

#include <fmt/core.h>

namespace lenz::limits {

void check(const std::string& source, double count, const Limit& limit) {
    if (count <= limit.most) return;
    throw InputError(
        fmt::format("{}: {:.6g} {} are too many: the limit is {:.6g}.", source, count, limit.things, limit.most));
}

} // namespace lenz::limits
