lenz_add_plugin(csv SOURCES csv/plugin.cpp csv/reader.cpp csv/writer.cpp)
lenz_add_plugin(loops SOURCES loops/reader.cpp loops/recording.cpp loops/waveform.cpp)

pkg_check_modules(MATIO IMPORTED_TARGET matio)
lenz_add_plugin(matlab OPTIONAL SOURCES matlab/file.cpp matlab/reader.cpp LIBRARIES PkgConfig::MATIO)

lenz_add_plugin(act3 SOURCES act3.cpp)
lenz_add_plugin(ohm SOURCES ohm/columns.cpp ohm/positions.cpp ohm/reader.cpp ohm/repeats.cpp ohm/sections.cpp)
