cmake_minimum_required(VERSION 3.25)
project(in-memory LANGUAGES CXX)

find_package(Lenz 0.1 REQUIRED)

add_executable(in-memory main.cpp)
target_link_libraries(in-memory PRIVATE Lenz::sdk)

enable_testing()
add_test(NAME in-memory COMMAND in-memory)
set_tests_properties(in-memory PROPERTIES PASS_REGULAR_EXPRESSION "conductivity 0.250 S/m")
