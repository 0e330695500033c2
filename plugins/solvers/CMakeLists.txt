find_path(CHOLMOD_INCLUDE cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
lenz_add_plugin(cholmod SOURCES cholmod.cpp LIBRARIES ${CHOLMOD_LIBRARY})
target_include_directories(lenz_plugin_cholmod SYSTEM PRIVATE ${CHOLMOD_INCLUDE})

find_library(MUMPS_LIBRARY zmumps_seq REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
lenz_add_plugin(mumps SOURCES mumps.cpp LIBRARIES ${MUMPS_LIBRARY} ${METIS_LIBRARY})

pkg_check_modules(MPI REQUIRED IMPORTED_TARGET mpi-c)
find_path(HYPRE_INCLUDE HYPRE.h PATH_SUFFIXES hypre REQUIRED)
find_library(HYPRE_LIBRARY HYPRE REQUIRED)
lenz_add_plugin(hypre
    SOURCES hypre/edges.cpp hypre/krylov.cpp hypre/nodal.cpp hypre/objects.cpp hypre/plugin.cpp hypre/session.cpp
    LIBRARIES ${HYPRE_LIBRARY} PkgConfig::MPI)
target_include_directories(lenz_plugin_hypre SYSTEM PRIVATE ${HYPRE_INCLUDE})
target_compile_definitions(lenz_plugin_hypre PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
