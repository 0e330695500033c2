lenz_add_plugin(box SOURCES box.cpp)
lenz_add_plugin(linear SOURCES linear.cpp)
lenz_add_plugin(log SOURCES log.cpp)
lenz_add_plugin(uniform SOURCES uniform.cpp)
