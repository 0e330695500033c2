#include "session.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdlib>
#include <stdexcept>

namespace lenz::hypre {
namespace {

/// A lone process needs no daemon, network or folder, all of which Open MPI would set up. The user's settings win.
// NOLINTBEGIN(concurrency-mt-unsafe): MPI takes its settings from the environment alone.
void keepMpiToItself() {
    if (std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr) return; // A launcher started us.
    for (const auto& [name, value] : {std::pair{"OMPI_MCA_ess_singleton_isolated", "1"},
                                      {"OMPI_MCA_orte_create_session_dirs", "0"},
                                      {"OMPI_MCA_pml", "ob1"},
                                      {"OMPI_MCA_btl", "self"},
                                      {"OMPI_MCA_osc", "sm"},
                                      {"OMPI_MCA_if", "^posix_ipv4,linux_ipv6"},
                                      {"HWLOC_COMPONENTS", "-gl,-opencl,-pci,-linuxio"}}) {
        setenv(name, value, 0);
    }
}
// NOLINTEND(concurrency-mt-unsafe)

/// MPI ends with the program, unless someone else started it.
class Libraries {
public:
    Libraries() {
        MPI_Initialized(&borrowed_);
        if (borrowed_ == 0) {
            keepMpiToItself();
            int provided = 0;
            if (MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided) != MPI_SUCCESS)
                throw std::runtime_error("MPI, which hypre needs, did not start.");
        }
        check(HYPRE_Init(), "start");
    }
    ~Libraries() {
        if (borrowed_ == 0) MPI_Finalize();
    }
    Libraries(const Libraries&) = delete;
    Libraries& operator=(const Libraries&) = delete;

private:
    int borrowed_ = 0;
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
