lenz_add_plugin(robust SOURCES robust.cpp)
