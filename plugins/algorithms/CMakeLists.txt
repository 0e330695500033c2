lenz_add_plugin(gauss_newton SOURCES gauss_newton.cpp)
lenz_add_plugin(one_step SOURCES one_step.cpp)
lenz_add_plugin(threshold SOURCES threshold.cpp)
