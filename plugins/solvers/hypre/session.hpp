#pragma once

#include <HYPRE_utilities.h>

#include <mutex>

namespace lenz::hypre {

/// The right to call hypre, which has global state. The first one starts MPI and hypre. A thread may hold several.
class Session {
public:
    Session();

private:
    std::scoped_lock<std::recursive_mutex> lock_;
};

/// Takes the result of a call to hypre, and throws if it failed. A cycle that reaches no tolerance has not failed.
void check(HYPRE_Int flags, const char* task);

} // namespace lenz::hypre
