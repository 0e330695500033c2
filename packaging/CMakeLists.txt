# What `cmake --install` lays out, besides the plugins, which lenz_add_plugin() installs. No file names the prefix, so
# an installation can be moved.

include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Lenz)
set(shared_folder ${CMAKE_INSTALL_DATADIR}/lenz)
set(manual_folder ${CMAKE_INSTALL_DATADIR}/doc/lenz)

cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY ${CMAKE_INSTALL_FULL_BINDIR} OUTPUT_VARIABLE to_kernel)
set_target_properties(lenz PROPERTIES INSTALL_RPATH $ORIGIN/${to_kernel})
set_target_properties(lenz-manifest PROPERTIES INSTALL_RPATH $ORIGIN/..)

get_target_property(sdk_parts lenz_sdk INTERFACE_LINK_LIBRARIES)
install(TARGETS lenz lenz_kernel lenz_sdk ${sdk_parts} EXPORT Lenz INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS lenz-manifest EXPORT Lenz RUNTIME DESTINATION ${LENZ_INSTALL_PLUGINDIR})
if(TARGET lenz_testing)
    install(TARGETS lenz_testing EXPORT Lenz)
endif()
install(DIRECTORY ../kernel/include/ ../sdk/include/ TYPE INCLUDE)

write_basic_package_version_file(LenzConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
configure_file(../sdk/cmake/LenzConfig.cmake.in LenzConfig.cmake @ONLY)
install(EXPORT Lenz NAMESPACE Lenz:: FILE LenzTargets.cmake DESTINATION ${package_folder})
install(FILES ../sdk/cmake/LenzPlugin.cmake ../sdk/cmake/plugin.map ${CMAKE_CURRENT_BINARY_DIR}/LenzConfig.cmake
    ${CMAKE_CURRENT_BINARY_DIR}/LenzConfigVersion.cmake DESTINATION ${package_folder})

set(leftovers PATTERN build EXCLUDE PATTERN lenz-results EXCLUDE PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ../configs ../examples DESTINATION ${shared_folder} USE_SOURCE_PERMISSIONS ${leftovers})
install(FILES ../README.md DESTINATION ${manual_folder})
install(DIRECTORY ../docs DESTINATION ${manual_folder})
# The manual's links lead to the examples.
file(CREATE_LINK ../../lenz/examples ${CMAKE_CURRENT_BINARY_DIR}/examples SYMBOLIC)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/examples DESTINATION ${manual_folder})
install(FILES completion.bash RENAME lenz DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# The installed program writes these, so that the schema has just the plugins that it sees.
function(lenz_install_output command file destination)
    set(output ${CMAKE_CURRENT_BINARY_DIR}/${file})
    install(CODE "
        cmake_path(APPEND CMAKE_INSTALL_PREFIX \"${CMAKE_INSTALL_BINDIR}\" lenz OUTPUT_VARIABLE program)
        execute_process(COMMAND \"${CMAKE_COMMAND}\" -E env --unset=LENZ_PLUGIN_PATH \"\$ENV{DESTDIR}\${program}\" ${command}
            OUTPUT_FILE \"${output}\" COMMAND_ERROR_IS_FATAL ANY)")
    install(FILES ${output} DESTINATION ${destination})
endfunction()
lenz_install_output(schema lenz.schema.json ${shared_folder})
lenz_install_output(manual lenz.1 ${CMAKE_INSTALL_MANDIR}/man1)

if(PROJECT_IS_TOP_LEVEL)
    include(Debian.cmake)
endif()
