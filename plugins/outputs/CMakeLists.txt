pkg_check_modules(LIBMD IMPORTED_TARGET libmd)
lenz_add_plugin(json OPTIONAL SOURCES json.cpp LIBRARIES PkgConfig::LIBMD)

lenz_add_plugin(vtu SOURCES vtu.cpp)

pkg_check_modules(CAIRO IMPORTED_TARGET cairo libpng)
lenz_add_plugin(report OPTIONAL
    SOURCES report/axes.cpp report/canvas.cpp report/chart.cpp report/colour.cpp report/colour_scale.cpp
            report/diagnostics.cpp report/image.cpp report/page.cpp report/plugin.cpp report/png.cpp report/slices.cpp
    LIBRARIES PkgConfig::CAIRO)
