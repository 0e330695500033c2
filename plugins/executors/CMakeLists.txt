lenz_add_plugin(threads SOURCES threads.cpp)
lenz_add_plugin(mpi OPTIONAL SOURCES mpi.cpp LIBRARIES PkgConfig::MPI DEFINITIONS OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
