add_test(NAME outside COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/outside.sh ${PROJECT_BINARY_DIR})
add_test(NAME outside-clang
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/outside.sh ${PROJECT_BINARY_DIR} -DCMAKE_CXX_COMPILER=clang++-22)
add_test(NAME missing-libraries COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/missing_libraries.sh ${LENZ_OPENBLAS})
add_test(NAME from-clone COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/from_clone.sh)
set_tests_properties(outside missing-libraries PROPERTIES LABELS installed)
set_tests_properties(outside-clang from-clone PROPERTIES LABELS full SKIP_RETURN_CODE 77 TIMEOUT 7200)

# Only `outside` compiles the examples and the templates. This target is never built: it shows them to the lint.
file(GLOB_RECURSE outside_sources CONFIGURE_DEPENDS
    ${PROJECT_SOURCE_DIR}/examples/*.cpp ${PROJECT_SOURCE_DIR}/sdk/templates/*.cpp)
list(FILTER outside_sources EXCLUDE REGEX "/CMakeFiles/")
add_library(outside_sources OBJECT EXCLUDE_FROM_ALL ${outside_sources})
set_target_properties(outside_sources PROPERTIES UNITY_BUILD OFF)
target_link_libraries(outside_sources PRIVATE Lenz::sdk doctest::doctest)
