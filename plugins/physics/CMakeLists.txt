lenz_add_plugin(ert SOURCES ert/assembly.cpp ert/model.cpp ert/plugin.cpp ert/protocol.cpp ert/reciprocity.cpp)
