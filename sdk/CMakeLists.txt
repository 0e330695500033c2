pkg_check_modules(LAPACKE REQUIRED IMPORTED_TARGET GLOBAL lapacke)

# The SDK is linked into each plugin and program, so it is no part of the ABI. Each folder of src/ is one library of it.
add_library(lenz_sdk INTERFACE)
add_library(Lenz::sdk ALIAS lenz_sdk)
set_target_properties(lenz_sdk PROPERTIES EXPORT_NAME sdk)

function(lenz_add_sdk_part name)
    cmake_parse_arguments(PARSE_ARGV 1 ARG "" "" "SOURCES;LIBRARIES")
    list(TRANSFORM ARG_SOURCES PREPEND src/${name}/)
    add_library(lenz_sdk_${name} STATIC ${ARG_SOURCES})
    set_target_properties(lenz_sdk_${name} PROPERTIES
        EXPORT_NAME sdk_${name} CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
    target_compile_options(lenz_sdk_${name} PRIVATE -ffunction-sections -fdata-sections)
    target_include_directories(lenz_sdk_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
    target_link_libraries(lenz_sdk_${name} PUBLIC Lenz::kernel PRIVATE ${ARG_LIBRARIES})
    target_link_libraries(lenz_sdk INTERFACE lenz_sdk_${name})
endfunction()

lenz_add_sdk_part(geometry SOURCES cells.cpp facets.cpp inclusions.cpp locator.cpp materials.cpp outline.cpp
    refinement.cpp shape.cpp survey.cpp
    objects.cpp simplices.cpp)

lenz_add_sdk_part(fem SOURCES assembler.cpp lagrange.cpp matrix_sum.cpp pair_forms.cpp pattern.cpp response_derivative.cpp
    LIBRARIES lenz_sdk_geometry)

lenz_add_sdk_part(edge SOURCES boundary_layers.cpp edge_space.cpp gauge.cpp nedelec.cpp
    LIBRARIES lenz_sdk_geometry lenz_sdk_special)

lenz_add_sdk_part(inversion
    SOURCES bounded_quadratic.cpp dense.cpp line_search.cpp linear_fit.cpp newton_step.cpp penalties.cpp
        preconditioner.cpp regularized_system.cpp stopping.cpp weight_choice.cpp
        field_image.cpp
    LIBRARIES $<BUILD_INTERFACE:PkgConfig::LAPACKE>)

lenz_add_sdk_part(model SOURCES channel_index.cpp labels.cpp mesh_names.cpp)

lenz_add_sdk_part(process SOURCES process.cpp)

lenz_add_sdk_part(special SOURCES bessel.cpp quadrature.cpp)

lenz_add_sdk_part(text SOURCES heading.cpp numbers.cpp records.cpp table.cpp tokens.cpp units.cpp)

lenz_add_sdk_part(output SOURCES arrays.cpp channel_files.cpp frame_figures.cpp markup.cpp standings.cpp warnings.cpp
    LIBRARIES lenz_sdk_text)

lenz_add_sdk_part(runner
    SOURCES checked.cpp files/conversion.cpp files/reading.cpp
        fit/account.cpp fit/comparison.cpp fit/fitted_problem.cpp fit/frames.cpp fit/measurements.cpp
        fit/monotone_problem.cpp fit/unknowns.cpp
        folder/live_folder.cpp folder/own_files.cpp folder/staged_folder.cpp
        pipeline/checkpoint.cpp pipeline/declaration.cpp pipeline/experiment.cpp pipeline/method.cpp
        pipeline/milestone.cpp pipeline/pipeline.cpp pipeline/plausibility.cpp pipeline/quality.cpp
        pipeline/recorder.cpp pipeline/simulation.cpp
        stream/live_method.cpp stream/opening.cpp stream/stream.cpp
        study/answers.cpp study/archive.cpp study/study.cpp
    LIBRARIES lenz_sdk_model)

lenz_add_sdk_part(verify
    SOURCES derivatives.cpp inputs.cpp ledger.cpp method.cpp model.cpp pipeline.cpp regularizer.cpp site.cpp
    LIBRARIES lenz_sdk_geometry lenz_sdk_runner)

# It has a `main`, so only a plugin's tests link it.
if(TARGET doctest::doctest)
    add_library(lenz_testing STATIC src/testing/main.cpp)
    add_library(Lenz::testing ALIAS lenz_testing)
    set_target_properties(lenz_testing PROPERTIES EXPORT_NAME testing)
    target_compile_options(lenz_testing PRIVATE -O0)
    target_link_libraries(lenz_testing PUBLIC Lenz::sdk PRIVATE $<BUILD_INTERFACE:doctest::doctest>)
endif()
