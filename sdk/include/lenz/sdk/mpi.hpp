#pragma once

#include <mpi.h>

#include <cstdlib>
#include <stdexcept>
#include <utility>

// For plugins that link MPI. A solver among them must use MPI_COMM_SELF, since other processes do other jobs.

namespace lenz::mpi {

// NOLINTBEGIN(concurrency-mt-unsafe): MPI takes its settings from the environment alone.
/// Whether mpirun or srun started this process.
inline bool launched() { return std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr; }

/// A lone process needs no daemon, network or folder, all of which Open MPI would set up. The user's settings win.
inline void keepToItself() {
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

/// Starts MPI, unless someone else has. It then ends with the program.
inline void start() {
    static const struct Owner {
        Owner() {
            MPI_Initialized(&borrowed);
            if (borrowed != 0) return;
            if (!launched()) keepToItself();
            int provided = 0;
            if (MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided) != MPI_SUCCESS)
                throw std::runtime_error("MPI did not start.");
        }
        ~Owner() {
            if (borrowed == 0) MPI_Finalize();
        }
        int borrowed = 0;
    } owner;
}

} // namespace lenz::mpi
