lenz_add_plugin(coverage SOURCES coverage.cpp)
lenz_add_plugin(appraisal SOURCES appraisal.cpp)
lenz_add_plugin(sensitivity_maps SOURCES sensitivity.cpp)
