lenz_add_plugin(change SOURCES change.cpp)
lenz_add_plugin(parts SOURCES parts.cpp)
