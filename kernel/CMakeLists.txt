add_library(lenz_kernel SHARED
    src/dataset.cpp src/error.cpp src/jacobian.cpp src/large_matrix.cpp src/limits.cpp src/log.cpp src/memory.cpp
    src/parameters.cpp src/permission.cpp src/reading.cpp src/results.cpp src/sparse.cpp src/text.cpp src/version.cpp
    src/options/document.cpp src/options/option.cpp src/options/options.cpp src/options/parsing.cpp
    src/options/setting.cpp src/options/validation.cpp
    src/plugins/guard.cpp src/plugins/library.cpp src/plugins/registry.cpp)
add_library(Lenz::kernel ALIAS lenz_kernel)
set_target_properties(lenz_kernel PROPERTIES OUTPUT_NAME lenz EXPORT_NAME kernel VISIBILITY_INLINES_HIDDEN ON
    SOVERSION 1) # The ABI number of plugin.hpp.
target_include_directories(lenz_kernel PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(lenz_kernel PUBLIC cxx_std_20)
# Eigen's allocator must be the same on both sides of the plugin boundary, whatever the instruction set.
target_compile_definitions(lenz_kernel
    PUBLIC EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=16 EIGEN_USE_BLAS EIGEN_DONT_PARALLELIZE
    PRIVATE BOOST_DLL_USE_STD_FS LENZ_VERSION="${PROJECT_VERSION}")
# An installation finds OpenMP and OpenBLAS anew, in LenzConfig.cmake.
target_link_libraries(lenz_kernel
    PUBLIC Eigen3::Eigen nlohmann_json::nlohmann_json fmt::fmt "$<BUILD_INTERFACE:OpenMP::OpenMP_CXX;${LENZ_OPENBLAS}>"
    PRIVATE Boost::headers spdlog::spdlog ${CMAKE_DL_LIBS})
