# lenz_add_plugin(NAME SOURCES file... [LIBRARIES library...] [DIRECTORY folder])
#
# Builds NAME.so, which exports one symbol, and writes the manifest NAME.json beside it. The target is
# lenz_plugin_NAME. DIRECTORY defaults to LENZ_PLUGIN_DIRECTORY, or else to the current build folder.
function(lenz_add_plugin name)
    cmake_parse_arguments(PARSE_ARGV 1 ARG "" "DIRECTORY" "SOURCES;LIBRARIES")
    if(NOT ARG_DIRECTORY)
        set(ARG_DIRECTORY ${LENZ_PLUGIN_DIRECTORY})
    endif()
    set(target lenz_plugin_${name})
    add_library(${target} MODULE ${ARG_SOURCES})
    set_target_properties(${target} PROPERTIES
        PREFIX ""
        OUTPUT_NAME ${name}
        LIBRARY_OUTPUT_DIRECTORY "${ARG_DIRECTORY}"
        CXX_VISIBILITY_PRESET hidden
        VISIBILITY_INLINES_HIDDEN ON)
    target_link_libraries(${target} PRIVATE Lenz::sdk ${ARG_LIBRARIES})
    target_link_options(${target} PRIVATE
        LINKER:--version-script=${CMAKE_CURRENT_FUNCTION_LIST_DIR}/plugin.map
        LINKER:--no-undefined LINKER:--gc-sections LINKER:--as-needed)
    add_custom_command(TARGET ${target} POST_BUILD COMMAND Lenz::manifest $<TARGET_FILE:${target}> VERBATIM)
endfunction()
