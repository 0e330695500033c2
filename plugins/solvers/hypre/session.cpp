#include "session.hpp"

#include <lenz/sdk/mpi.hpp>

#include <fmt/core.h>

#include <array>
#include <stdexcept>

namespace lenz::hypre {
namespace {

struct Libraries {
    Libraries() {
        mpi::start();
        check(HYPRE_Init(), "start");
    }
};

std::recursive_mutex& sessionMutex() {
    static std::recursive_mutex mutex;
    return mutex;
}

} // namespace

Session::Session() : lock_(sessionMutex()) { static const Libraries libraries; }

void check(HYPRE_Int flags, const char* task) {
    HYPRE_ClearAllErrors();
    if ((flags & ~HYPRE_ERROR_CONV) == 0) return;
    if ((flags & HYPRE_ERROR_MEMORY) != 0) throw std::bad_alloc();
    std::array<char, 256> cause{};
    HYPRE_DescribeError(flags, cause.data());
    throw std::runtime_error(fmt::format("hypre could not {}: {}", task, cause.data()));
}

} // namespace lenz::hypre
