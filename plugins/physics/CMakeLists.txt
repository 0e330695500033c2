lenz_add_plugin(eddy_flaw SOURCES
    eddy_flaw/elements.cpp eddy_flaw/equation.cpp eddy_flaw/fourier.cpp eddy_flaw/green.cpp eddy_flaw/inspection.cpp
    eddy_flaw/model.cpp eddy_flaw/moments.cpp eddy_flaw/plots.cpp eddy_flaw/plugin.cpp eddy_flaw/sizing.cpp
    eddy_flaw/wall.cpp)
lenz_add_plugin(cable SOURCES
    cable/drawings.cpp cable/equivalent_rings.cpp cable/excitation.cpp cable/filling.cpp cable/inspection.cpp
    cable/levels.cpp cable/material.cpp cable/plugin.cpp cable/radial_field.cpp cable/ring_coordinates.cpp
    cable/ring_model.cpp cable/section.cpp cable/section_model.cpp)

lenz_add_plugin(ert
    SOURCES ert/amplifiers.cpp ert/assembly.cpp ert/model.cpp ert/plugin.cpp ert/protocol.cpp ert/reciprocity.cpp)
