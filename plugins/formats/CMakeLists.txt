lenz_add_plugin(csv SOURCES csv/bare.cpp csv/exporter.cpp csv/frames.cpp csv/plugin.cpp csv/raster.cpp
    csv/reader.cpp csv/series.cpp csv/study.cpp csv/writer.cpp)
lenz_add_plugin(loops SOURCES loops/reader.cpp loops/recording.cpp loops/waveform.cpp)
lenz_add_plugin(npy SOURCES npy/array.cpp npy/plugin.cpp)

pkg_check_modules(MATIO IMPORTED_TARGET matio)
lenz_add_plugin(matlab OPTIONAL SOURCES matlab/file.cpp matlab/layouts.cpp matlab/reader.cpp matlab/writing.cpp
    LIBRARIES PkgConfig::MATIO)

lenz_add_plugin(tank_formats
    SOURCES tank/act3.cpp tank/manchester.cpp tank/orders.cpp tank/plugin.cpp tank/recordings.cpp tank/ring.cpp
            tank/sciospec.cpp tank/sciospec_frame.cpp)

lenz_add_plugin(survey_formats
    SOURCES survey/columns.cpp survey/electrodes.cpp survey/exporters.cpp survey/ohm.cpp survey/placement.cpp
            survey/plugin.cpp survey/profile.cpp survey/protocol.cpp survey/repeats.cpp survey/res2dinv.cpp
            survey/res2dinv_rows.cpp survey/sting.cpp survey/survey.cpp survey/tables.cpp)
