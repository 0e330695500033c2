# The program carries the templates of `lenz new-plugin`, so that it needs no file beside it.
set(folder ${PROJECT_SOURCE_DIR}/sdk/templates)
file(GLOB_RECURSE templates RELATIVE ${folder} CONFIGURE_DEPENDS ${folder}/*)
set(entries "")
foreach(template IN LISTS templates)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${template})
    cmake_path(GET template PARENT_PATH kind)
    cmake_path(GET template FILENAME name)
    file(READ ${folder}/${template} text)
    string(APPEND entries "{\"${kind}\", \"${name}\", R\"template(${text})template\"},\n")
endforeach()
file(CONFIGURE OUTPUT templates.inc CONTENT "@entries@" @ONLY)

add_executable(lenz arguments.cpp catalogue.cpp catalogue_commands.cpp files.cpp filling_folder.cpp growing_file.cpp
    main.cpp manual.cpp option_schema.cpp pipeline_commands.cpp reference.cpp scaffold.cpp schema.cpp
    stream_command.cpp table.cpp)
add_executable(Lenz::lenz ALIAS lenz)
target_include_directories(lenz PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(lenz PRIVATE Lenz::sdk CLI11::CLI11)
target_link_options(lenz PRIVATE LINKER:--gc-sections LINKER:--as-needed)
# It only parses and prints, so it compiles quickly rather than runs quickly.
target_compile_options(lenz PRIVATE -O0)

add_executable(lenz-manifest manifest_main.cpp)
add_executable(Lenz::manifest ALIAS lenz-manifest)
set_target_properties(lenz-manifest PROPERTIES EXPORT_NAME manifest)
target_link_libraries(lenz-manifest PRIVATE Lenz::kernel)
