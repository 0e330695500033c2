# lenz_add_plugin(NAME SOURCES file... [LIBRARIES library...] [INCLUDES folder...] [DEFINITIONS macro...]
#                 [OPTIONAL] [DIRECTORY folder])
#
# Builds NAME.so, which exports one symbol, and writes the manifest NAME.json beside it. The target is
# lenz_plugin_NAME. Both files go to LENZ_PLUGIN_DIRECTORY, or else to the current build folder, and are installed in
# lib/lenz. With DIRECTORY they go there, and are not installed. An OPTIONAL plugin is skipped, with a message, if any
# of its LIBRARIES or INCLUDES was not found.
function(lenz_add_plugin name)
    cmake_parse_arguments(PARSE_ARGV 1 ARG "OPTIONAL" "DIRECTORY" "SOURCES;LIBRARIES;INCLUDES;DEFINITIONS")
    if(ARG_UNPARSED_ARGUMENTS OR NOT ARG_SOURCES)
        message(FATAL_ERROR "usage: lenz_add_plugin(${name} SOURCES file... [LIBRARIES library...])")
    endif()
    if(ARG_OPTIONAL)
        lenz_can_build(possible ${name} ${ARG_LIBRARIES} ${ARG_INCLUDES})
        if(NOT possible)
            return()
        endif()
    endif()

    set(target lenz_plugin_${name})
    add_library(${target} MODULE ${ARG_SOURCES})
    set_target_properties(${target} PROPERTIES
        PREFIX ""
        OUTPUT_NAME ${name}
        CXX_VISIBILITY_PRESET hidden
        VISIBILITY_INLINES_HIDDEN ON)
    target_include_directories(${target} SYSTEM PRIVATE ${ARG_INCLUDES})
    target_compile_definitions(${target} PRIVATE ${ARG_DEFINITIONS})
    target_link_libraries(${target} PRIVATE Lenz::sdk ${ARG_LIBRARIES})
    target_link_options(${target} PRIVATE
        LINKER:--version-script=${CMAKE_CURRENT_FUNCTION_LIST_DIR}/plugin.map
        LINKER:--gc-sections LINKER:--as-needed)
    # A sanitizer's functions lie in the program.
    if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
        target_link_options(${target} PRIVATE LINKER:--no-undefined)
    endif()
    add_custom_command(TARGET ${target} POST_BUILD COMMAND Lenz::manifest $<TARGET_FILE:${target}> VERBATIM)

    if(ARG_DIRECTORY)
        set_target_properties(${target} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${ARG_DIRECTORY})
        return()
    endif()
    set_target_properties(${target} PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${LENZ_PLUGIN_DIRECTORY}")
    set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH $ORIGIN/..)
    install(TARGETS ${target} LIBRARY DESTINATION ${LENZ_INSTALL_PLUGINDIR})
    install(FILES $<TARGET_FILE_DIR:${target}>/${name}.json DESTINATION ${LENZ_INSTALL_PLUGINDIR})
endfunction()

# lenz_can_build(RESULT NAME need...) says whether each need, the result of a find command or an imported target, was
# found. If one was not, it says that the plugin NAME is skipped.
function(lenz_can_build result name)
    set(${result} TRUE PARENT_SCOPE)
    foreach(need IN LISTS ARGN)
        if(need MATCHES "-NOTFOUND$" OR (need MATCHES "::" AND NOT TARGET ${need}))
            string(REGEX REPLACE "^PkgConfig::|-NOTFOUND$" "" need ${need})
            message(NOTICE "Skipping the plugin ${name}: ${need} was not found.")
            set(${result} FALSE PARENT_SCOPE)
            return()
        endif()
    endforeach()
endfunction()

# lenz_add_plugin_test(NAME SOURCES file... [LIBRARIES library...])
#
# Builds the doctest program NAME_test beside the plugin NAME, and has CTest run it in the current source folder. See
# <lenz/sdk/testing.hpp>.
function(lenz_add_plugin_test name)
    cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "SOURCES;LIBRARIES")
    if(NOT TARGET Lenz::testing OR NOT TARGET doctest::doctest)
        message(NOTICE "Skipping the test of ${name}: doctest was not found.")
        return()
    endif()
    add_executable(${name}_test ${ARG_SOURCES})
    set_target_properties(${name}_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<TARGET_FILE_DIR:lenz_plugin_${name}>)
    target_link_libraries(${name}_test PRIVATE Lenz::testing doctest::doctest ${ARG_LIBRARIES})
    add_test(NAME ${name} COMMAND ${name}_test WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
endfunction()
