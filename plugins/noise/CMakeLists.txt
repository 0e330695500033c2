lenz_add_plugin(redundancy SOURCES redundancy/model.cpp redundancy/summary.cpp redundancy/uncertainty.cpp
    redundancy/variances.cpp)
