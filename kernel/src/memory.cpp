#include <lenz/error.hpp>
#include <lenz/memory.hpp>

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace lenz {

double usableMemory() {
    double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (double limit = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> limit) bytes = std::min(bytes, limit);
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0) bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    return bytes;
}

void requireRoomForJacobian(std::ptrdiff_t rows, std::ptrdiff_t columns) {
    constexpr double copies = 1.5; // Three, of the half of the rows that reciprocity may leave.
    const double bytes = copies * sizeof(double) * static_cast<double>(rows) * static_cast<double>(columns);
    if (bytes < 1e8 || bytes <= usableMemory()) return;
    throw Unsupported(fmt::format("a dense Jacobian of {} data by {} unknowns needs at least {:.3g} GB of memory, and "
                                  "there are {:.3g} GB. Use fewer unknowns, or an algorithm that needs only its "
                                  "products, with a given weight.",
                                  rows, columns, bytes / 1e9, usableMemory() / 1e9));
}

} // namespace lenz
