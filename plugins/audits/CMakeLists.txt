lenz_add_plugin(audits SOURCES agreement.cpp dead_sensors.cpp plugin.cpp ratios.cpp reciprocity.cpp)
