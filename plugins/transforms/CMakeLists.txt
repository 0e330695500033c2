lenz_add_plugin(change SOURCES change.cpp)
