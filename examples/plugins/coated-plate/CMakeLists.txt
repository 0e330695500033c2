cmake_minimum_required(VERSION 3.25)
project(coated-plate LANGUAGES CXX)

find_package(Lenz 0.1 REQUIRED)

lenz_add_plugin(coated-plate SOURCES plate.cpp)

enable_testing()
lenz_add_plugin_test(coated-plate SOURCES test.cpp)
