cmake_minimum_required(VERSION 3.25)
project(@NAME@ LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()

# The program `lenz` in PATH is enough to find it. Otherwise, add -DCMAKE_PREFIX_PATH=PREFIX.
find_package(Lenz @VERSION@ REQUIRED)

lenz_add_plugin(@NAME@ SOURCES plugin.cpp)

enable_testing()
lenz_add_plugin_test(@NAME@ SOURCES test.cpp)
