cmake_minimum_required(VERSION 3.25)
project(Lenz VERSION 0.1.0 DESCRIPTION "Low-frequency electromagnetic inverse problems" LANGUAGES CXX)

option(LENZ_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(LENZ_WARNINGS_AS_ERRORS "Fail on compiler warnings" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_BUILD_RPATH_USE_ORIGIN ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${LENZ_WARNINGS_AS_ERRORS})

# The build tree has the shape of an installation: the kernel finds its plugins in lib/lenz, beside itself.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(LENZ_PLUGIN_DIRECTORY ${PROJECT_BINARY_DIR}/lib/lenz)
include(GNUInstallDirs)
set(LENZ_INSTALL_PLUGINDIR ${CMAKE_INSTALL_LIBDIR}/lenz CACHE INTERNAL "Where plugins are installed")
# An installation keeps the libraries that the build chose, such as one build of OpenBLAS among several.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

# Designated initializers leave out members on purpose.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor -Wno-missing-field-initializers)

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(doctest QUIET GLOBAL)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(OpenMP REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(spdlog REQUIRED)
# The OpenMP build of OpenBLAS shares our threads, so that one --threads governs everything.
find_library(LENZ_OPENBLAS openblas PATH_SUFFIXES openblas-openmp REQUIRED)

include(sdk/cmake/LenzPlugin.cmake)
add_subdirectory(kernel)
add_subdirectory(sdk)
add_subdirectory(cli)
add_subdirectory(plugins)
# Its rules must follow those of the plugins.
add_subdirectory(packaging)
if(LENZ_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
