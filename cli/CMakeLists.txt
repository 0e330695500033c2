add_executable(lenz catalogue_commands.cpp main.cpp pipeline_commands.cpp table.cpp)
target_link_libraries(lenz PRIVATE Lenz::kernel CLI11::CLI11)

add_executable(lenz-manifest manifest_main.cpp)
add_executable(Lenz::manifest ALIAS lenz-manifest)
target_link_libraries(lenz-manifest PRIVATE Lenz::kernel)
