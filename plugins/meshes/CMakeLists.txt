lenz_add_plugin(grid SOURCES grid.cpp)

find_library(GMSH_LIBRARY gmsh)
lenz_can_build(possible gmsh ${GMSH_LIBRARY})
if(NOT possible)
    return()
endif()

# Gmsh runs in a program of its own: it may abort, and it resets its host's threads and locale.
add_executable(lenz-gmsh
    gmsh/worker/bodies.cpp
    gmsh/worker/cut_domain.cpp
    gmsh/worker/cylinder.cpp
    gmsh/worker/disc.cpp
    gmsh/worker/ground.cpp
    gmsh/worker/main.cpp
    gmsh/worker/pipe.cpp
    gmsh/worker/size_field.cpp)
set_target_properties(lenz-gmsh PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${LENZ_PLUGIN_DIRECTORY})
target_link_libraries(lenz-gmsh PRIVATE ${GMSH_LIBRARY} nlohmann_json::nlohmann_json)
install(TARGETS lenz-gmsh RUNTIME DESTINATION ${LENZ_INSTALL_PLUGINDIR})

lenz_add_plugin(gmsh SOURCES
    gmsh/cylinder.cpp
    gmsh/disc.cpp
    gmsh/extrusion.cpp
    gmsh/file.cpp
    gmsh/ground.cpp
    gmsh/ground_job.cpp
    gmsh/job.cpp
    gmsh/msh/assembly.cpp
    gmsh/msh/parser.cpp
    gmsh/naming.cpp
    gmsh/outline.cpp
    gmsh/pipe.cpp
    gmsh/pipe_sensor.cpp
    gmsh/open_space.cpp
    gmsh/plugin.cpp
    gmsh/polygon.cpp
    gmsh/rim.cpp
    gmsh/shapes.cpp
    gmsh/site.cpp
    gmsh/terrain.cpp)
add_dependencies(lenz_plugin_gmsh lenz-gmsh)
