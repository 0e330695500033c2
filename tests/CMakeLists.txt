find_package(doctest REQUIRED)
set(LENZ_SHARED ${PROJECT_SOURCE_DIR}/../shared CACHE PATH "Measured data and acceptance cases; their tests skip without it")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
add_custom_target(tests)
add_custom_target(benchmarks)

add_library(lenz_test_support STATIC EXCLUDE_FROM_ALL support/decay_model.cpp support/harness.cpp support/main.cpp)
target_include_directories(lenz_test_support PUBLIC .)
target_link_libraries(lenz_test_support PUBLIC Lenz::sdk doctest::doctest)
# The work happens in the kernel and the plugins, so tests compile quickly rather than run quickly.
target_compile_options(lenz_test_support PUBLIC -O0)
target_compile_definitions(lenz_test_support PRIVATE
    LENZ_SOURCE="${PROJECT_SOURCE_DIR}" LENZ_BUILD="${PROJECT_BINARY_DIR}" LENZ_SHARED="${LENZ_SHARED}")

# lenz_add_test(NAME [FULL] SOURCES file... [LIBRARIES library...])
# FULL says that it has cases in the doctest suite "full", which run only under ./dev test --full.
function(lenz_add_test name)
    cmake_parse_arguments(PARSE_ARGV 1 ARG "FULL" "" "SOURCES;LIBRARIES")
    add_executable(test_${name} EXCLUDE_FROM_ALL ${ARG_SOURCES})
    target_link_libraries(test_${name} PRIVATE lenz_test_support ${ARG_LIBRARIES})
    add_dependencies(tests test_${name})
    add_test(NAME ${name} COMMAND test_${name} --test-suite-exclude=full)
    if(ARG_FULL)
        add_test(NAME ${name}-full COMMAND test_${name} --test-suite=full)
        set_tests_properties(${name}-full PROPERTIES LABELS full SKIP_REGULAR_EXPRESSION "test cases: +0 ")
    endif()
endfunction()

# lenz_add_shared_check(NAME LABEL SCRIPT argument...) runs a script of the shared folder, or reports itself skipped.
function(lenz_add_shared_check name label script)
    add_test(NAME ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
        COMMAND sh -c "test -f \"$0\" || exit 77; exec /usr/bin/python3 \"$0\" \"$@\""
                ${LENZ_SHARED}/${script} --lenz $<TARGET_FILE:lenz> ${ARGN})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 LABELS ${label})
endfunction()

# lenz_add_benchmark(NAME) builds bench/NAME.cpp.
function(lenz_add_benchmark name)
    add_executable(bench_${name} EXCLUDE_FROM_ALL bench/${name}.cpp)
    set_target_properties(bench_${name} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
    target_link_libraries(bench_${name} PRIVATE Lenz::sdk)
    add_dependencies(benchmarks bench_${name})
endfunction()

lenz_add_test(special SOURCES sdk/special.cpp LIBRARIES flint-arb flint)

lenz_add_test(kernel SOURCES kernel/limits.cpp kernel/loader.cpp kernel/options.cpp)
lenz_add_test(runner SOURCES sdk/runner/comparison.cpp sdk/runner/data_in_memory.cpp sdk/runner/frames.cpp
    sdk/runner/methods.cpp sdk/runner/results_folder.cpp sdk/runner/resume.cpp)
lenz_add_test(series SOURCES sdk/runner/stream.cpp sdk/runner/study.cpp)
lenz_add_test(cli SOURCES cli/command_line.cpp cli/scaffold.cpp docs/pages.cpp)
lenz_add_benchmark(stream)
lenz_add_plugin(sound SOURCES kernel/plugins/sound.cpp DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/libraries)
add_library(no_plugin MODULE kernel/plugins/faulty.cpp)
add_library(other_abi MODULE kernel/plugins/faulty.cpp)
target_compile_definitions(other_abi PRIVATE OTHER_ABI)
set_target_properties(no_plugin other_abi PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY libraries)
set_target_properties(lenz_plugin_sound no_plugin other_abi PROPERTIES EXCLUDE_FROM_ALL ON)
add_dependencies(test_kernel lenz_plugin_sound no_plugin other_abi)

lenz_add_test(authors SOURCES kernel/guards.cpp plugins/physics/external.cpp sdk/verify.cpp)
lenz_add_plugin(wayward SOURCES kernel/plugins/wayward.cpp DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/libraries)
target_compile_options(lenz_plugin_wayward PRIVATE -O0)
set_target_properties(lenz_plugin_wayward PROPERTIES EXCLUDE_FROM_ALL ON)
add_dependencies(test_authors lenz_plugin_wayward)
foreach(fault missing_symbol missing_dependency throws_when_loaded)
    add_library(${fault} MODULE EXCLUDE_FROM_ALL kernel/plugins/faulty.cpp)
    string(TOUPPER ${fault} macro)
    set_target_properties(${fault} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY libraries COMPILE_DEFINITIONS ${macro})
    add_dependencies(test_authors ${fault})
endforeach()
add_library(dependency SHARED EXCLUDE_FROM_ALL kernel/plugins/faulty.cpp)
set_target_properties(dependency PROPERTIES LIBRARY_OUTPUT_DIRECTORY libraries)
target_link_libraries(missing_dependency PRIVATE dependency)
lenz_add_test(conformance SOURCES plugins/conformance.cpp)
add_subdirectory(installed)
add_subdirectory(fuzz)

lenz_add_test(sdk SOURCES sdk/finite_elements.cpp sdk/geometry.cpp sdk/regularized_system.cpp)
lenz_add_test(plugins FULL SOURCES plugins/audits.cpp plugins/imaging.cpp plugins/meshes/gmsh.cpp
    plugins/regularizers.cpp)
lenz_add_test(formats FULL SOURCES plugins/formats/arrays.cpp plugins/formats/conversion.cpp
    plugins/formats/instruments.cpp plugins/formats/measured.cpp plugins/formats/ohm.cpp plugins/formats/properties.cpp
    plugins/formats/surveys.cpp plugins/formats/tables.cpp)

lenz_add_test(ert SOURCES plugins/physics/ert_forward.cpp plugins/physics/ert_derivative.cpp
    plugins/physics/ert_instrument.cpp)
lenz_add_shared_check(accept-ert-2d quick accept ${LENZ_SHARED}/cases/ert-2d)
lenz_add_shared_check(accept-kit4 quick accept ${LENZ_SHARED}/cases/kit4)
lenz_add_benchmark(jacobian)
set_target_properties(bench_jacobian PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}) # `tank` runs it.

lenz_add_test(curves FULL SOURCES plugins/algorithms/curves.cpp plugins/noise/calibration.cpp)
lenz_add_shared_check(ktc2023 full ktc-score configs/ktc2023.json --at-least 0.94)
add_test(NAME ktc2023-phantoms WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    COMMAND /usr/bin/python3 tests/plugins/algorithms/tank_phantoms.py $<TARGET_FILE:lenz> configs/ktc2023.json 28 0.87)
set_tests_properties(ktc2023-phantoms PROPERTIES LABELS full)

lenz_add_test(ert_bodies FULL SOURCES plugins/physics/ert_bodies.cpp)
lenz_add_test(ert_field SOURCES plugins/physics/ert_ground.cpp)
lenz_add_test(ert_imaging FULL SOURCES plugins/physics/ert_imaging.cpp)
lenz_add_shared_check(accept-ert-3d quick accept ${LENZ_SHARED}/cases/ert-3d)
lenz_add_shared_check(accept-ert-field quick accept ${LENZ_SHARED}/cases/ert-field)

lenz_add_test(solvers SOURCES plugins/solvers/iterative.cpp)
lenz_add_benchmark(multigrid)

lenz_add_test(ect FULL SOURCES plugins/physics/ect_forward.cpp plugins/physics/ect_inverse.cpp)
lenz_add_shared_check(accept-ect quick accept ${LENZ_SHARED}/cases/ect)

lenz_add_test(least_squares SOURCES
    plugins/algorithms/grid_search.cpp plugins/algorithms/levenberg_marquardt.cpp plugins/transforms/parts.cpp)

lenz_add_test(algorithms SOURCES plugins/algorithms/linear.cpp plugins/algorithms/nonlinear.cpp
    plugins/algorithms/regularized.cpp plugins/metrics.cpp sdk/weight_choice.cpp)
lenz_add_plugin(classic_problems SOURCES plugins/algorithms/classic_problems.cpp
    DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/libraries)
set_target_properties(lenz_plugin_classic_problems PROPERTIES EXCLUDE_FROM_ALL ON)
add_dependencies(test_algorithms lenz_plugin_classic_problems)
lenz_add_test(inclusions FULL SOURCES plugins/algorithms/level_set.cpp plugins/algorithms/level_set_studies.cpp
    plugins/algorithms/monotonicity.cpp sdk/objects.cpp)
lenz_add_test(every_pair SOURCES plugins/algorithms/every_pair.cpp)

lenz_add_test(eddy_flaw FULL SOURCES
    plugins/meshes/grid.cpp plugins/parametrizations/box.cpp plugins/physics/eddy_flaw_forward.cpp
    plugins/physics/eddy_flaw_inverse.cpp sdk/bounded_step.cpp)
lenz_add_shared_check(accept-eddy-flaw quick accept ${LENZ_SHARED}/cases/eddy-flaw)

lenz_add_test(cable FULL SOURCES
    plugins/formats/loops.cpp plugins/physics/cable_inspection.cpp plugins/physics/cable_noise.cpp
    plugins/physics/cable_rings.cpp plugins/physics/cable_section.cpp)
lenz_add_shared_check(accept-cable quick accept ${LENZ_SHARED}/cases/cable)
lenz_add_benchmark(cable)

lenz_add_test(melt FULL SOURCES plugins/physics/crucible_design.cpp plugins/physics/crucible_surface.cpp
    plugins/physics/solidification.cpp plugins/physics/solidification_fields.cpp)
lenz_add_shared_check(accept-crucible quick accept ${LENZ_SHARED}/cases/crucible)
lenz_add_shared_check(accept-solidification quick accept ${LENZ_SHARED}/cases/solidification)

lenz_add_test(induction FULL SOURCES
    plugins/parametrizations/coarse.cpp plugins/physics/induction_coils.cpp plugins/physics/induction_forward.cpp
    plugins/physics/induction_studies.cpp sdk/edge_elements.cpp)
lenz_add_shared_check(accept-mpt quick accept ${LENZ_SHARED}/cases/mpt)
lenz_add_shared_check(accept-mit full accept ${LENZ_SHARED}/cases/mit)

add_subdirectory(docs)
add_subdirectory(releases)

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
foreach(script scale spheres startup surveys tank)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/bench/${script}.py ${PROJECT_BINARY_DIR}/bench/${script} SYMBOLIC)
endforeach()
