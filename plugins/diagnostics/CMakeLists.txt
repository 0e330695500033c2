lenz_add_plugin(coverage SOURCES coverage.cpp)
