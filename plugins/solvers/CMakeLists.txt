find_path(CHOLMOD_INCLUDE cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
lenz_add_plugin(cholmod SOURCES cholmod.cpp LIBRARIES ${CHOLMOD_LIBRARY})
target_include_directories(lenz_plugin_cholmod SYSTEM PRIVATE ${CHOLMOD_INCLUDE})

find_library(MUMPS_LIBRARY zmumps_seq REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
lenz_add_plugin(mumps SOURCES mumps.cpp LIBRARIES ${MUMPS_LIBRARY} ${METIS_LIBRARY})
