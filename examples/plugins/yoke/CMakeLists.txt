cmake_minimum_required(VERSION 3.25)
project(yoke LANGUAGES CXX)

find_package(Lenz 0.1 REQUIRED)

lenz_add_plugin(yoke SOURCES yoke.cpp)

enable_testing()
lenz_add_plugin_test(yoke SOURCES test.cpp)
