cmake_minimum_required(VERSION 3.25)
project(spectral-gradient LANGUAGES CXX)

find_package(Lenz 0.1 REQUIRED)

lenz_add_plugin(spectral-gradient SOURCES spectral_gradient.cpp)

enable_testing()
lenz_add_plugin_test(spectral-gradient SOURCES test.cpp)
