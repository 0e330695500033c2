find_path(CHOLMOD_INCLUDE cholmod.h PATH_SUFFIXES suitesparse)
find_library(CHOLMOD_LIBRARY cholmod)
lenz_add_plugin(cholmod OPTIONAL SOURCES cholmod/solver.cpp cholmod/substitution.cpp
    LIBRARIES ${CHOLMOD_LIBRARY} INCLUDES ${CHOLMOD_INCLUDE})

find_library(MUMPS_LIBRARY zmumps_seq)
find_library(METIS_LIBRARY metis)
lenz_add_plugin(mumps OPTIONAL SOURCES mumps.cpp LIBRARIES ${MUMPS_LIBRARY} ${METIS_LIBRARY})

find_path(HYPRE_INCLUDE HYPRE.h PATH_SUFFIXES hypre)
find_library(HYPRE_LIBRARY HYPRE)
lenz_add_plugin(hypre OPTIONAL
    SOURCES hypre/edges.cpp hypre/krylov.cpp hypre/nodal.cpp hypre/objects.cpp hypre/plugin.cpp hypre/session.cpp
    LIBRARIES ${HYPRE_LIBRARY} PkgConfig::MPI
    INCLUDES ${HYPRE_INCLUDE}
    DEFINITIONS OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
