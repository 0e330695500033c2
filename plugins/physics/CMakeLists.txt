lenz_add_plugin(cable SOURCES
    cable/drawings.cpp cable/equivalent_rings.cpp cable/excitation.cpp cable/filling.cpp cable/inspection.cpp
    cable/levels.cpp cable/material.cpp cable/plugin.cpp cable/radial_field.cpp cable/ring_coordinates.cpp
    cable/ring_model.cpp cable/section.cpp cable/section_model.cpp)

lenz_add_plugin(crucible SOURCES
    crucible/balance.cpp crucible/body.cpp crucible/coils.cpp crucible/design.cpp crucible/equilibrium.cpp
    crucible/free_surface.cpp crucible/melt.cpp crucible/meniscus.cpp crucible/panel.cpp crucible/plots.cpp
    crucible/plugin.cpp crucible/profile.cpp crucible/surface_field.cpp crucible/wanted.cpp)

lenz_add_plugin(ect SOURCES
    ect/channels.cpp ect/equation.cpp ect/mixture.cpp ect/model.cpp ect/plugin.cpp ect/sensor.cpp ect/transfer.cpp)

lenz_add_plugin(eddy_flaw SOURCES
    eddy_flaw/elements.cpp eddy_flaw/equation.cpp eddy_flaw/fourier.cpp eddy_flaw/green.cpp eddy_flaw/inspection.cpp
    eddy_flaw/model.cpp eddy_flaw/moments.cpp eddy_flaw/plots.cpp eddy_flaw/plugin.cpp eddy_flaw/sizing.cpp
    eddy_flaw/wall.cpp)

lenz_add_plugin(ert SOURCES
    ert/assembly.cpp ert/body.cpp ert/channels.cpp ert/circuit.cpp ert/coefficients.cpp ert/derivative.cpp
    ert/electrodes.cpp ert/fields.cpp ert/grading.cpp ert/instrument.cpp ert/listed_channels.cpp ert/model.cpp
    ert/noise.cpp ert/options.cpp ert/placement.cpp ert/plugin.cpp ert/protocol.cpp ert/pseudosection.cpp
    ert/reciprocity.cpp ert/schemes.cpp ert/setup.cpp ert/strike.cpp ert/survey.cpp ert/tracks.cpp ert/transfer.cpp)

lenz_add_plugin(external SOURCES external/answer.cpp external/model.cpp external/program.cpp)

lenz_add_plugin(induction SOURCES
    induction/coil.cpp induction/coil_options.cpp induction/derivative.cpp induction/fields.cpp induction/medium.cpp
    induction/model.cpp induction/moment.cpp induction/plugin.cpp induction/protocol.cpp induction/skin.cpp
    induction/sources.cpp induction/splitting.cpp induction/system.cpp induction/transfer.cpp
    induction/winding.cpp)
target_compile_options(lenz_plugin_induction PRIVATE -fno-math-errno) # Or no square root is vectorized.

lenz_add_plugin(solidification SOURCES
    solidification/band.cpp
    solidification/front.cpp solidification/green.cpp solidification/mushy_zone.cpp solidification/plots.cpp
    solidification/plugin.cpp solidification/rig.cpp solidification/scattering.cpp solidification/sharp_front.cpp)
