lenz_add_plugin(adjoint SOURCES adjoint.cpp)
lenz_add_plugin(finite_difference SOURCES finite_difference.cpp)
lenz_add_plugin(secant SOURCES secant.cpp)
