lenz_add_plugin(ert SOURCES ert/assembly.cpp ert/model.cpp ert/plugin.cpp ert/protocol.cpp ert/reciprocity.cpp)

lenz_add_plugin(eddy_flaw SOURCES
    eddy_flaw/elements.cpp eddy_flaw/equation.cpp eddy_flaw/fourier.cpp eddy_flaw/green.cpp eddy_flaw/inspection.cpp
    eddy_flaw/model.cpp eddy_flaw/moments.cpp eddy_flaw/plots.cpp eddy_flaw/plugin.cpp eddy_flaw/sizing.cpp
    eddy_flaw/wall.cpp)
