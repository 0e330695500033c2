# Each folder holds what users of one release wrote and stored. It never changes: see docs/development.md.
foreach(release 0.1)
    string(REPLACE . _ name release_${release})
    lenz_add_plugin(${name} SOURCES ${release}/plugin/plugin.cpp DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${release})
    target_compile_options(lenz_plugin_${name} PRIVATE -O0)
    set_target_properties(lenz_plugin_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
    add_dependencies(tests lenz_plugin_${name})
    add_test(NAME release-${release} COMMAND /usr/bin/python3 ${CMAKE_CURRENT_SOURCE_DIR}/hold.py $<TARGET_FILE:lenz>
        ${CMAKE_CURRENT_SOURCE_DIR}/${release} ${CMAKE_CURRENT_BINARY_DIR}/${release})
endforeach()
