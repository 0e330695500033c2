pkg_check_modules(LIBMD IMPORTED_TARGET libmd)
lenz_add_plugin(json OPTIONAL SOURCES json.cpp LIBRARIES PkgConfig::LIBMD)

lenz_add_plugin(vtu SOURCES vtu/grid.cpp vtu/plugin.cpp vtu/series.cpp)

pkg_check_modules(CAIRO IMPORTED_TARGET cairo libisal)
lenz_add_plugin(report OPTIONAL
    SOURCES report/axes.cpp report/canvas.cpp report/chart.cpp report/colour.cpp report/colour_scale.cpp
            report/diagnostics.cpp report/film.cpp report/html.cpp report/image.cpp report/page.cpp report/plugin.cpp
            report/png.cpp report/slices.cpp report/study.cpp
    LIBRARIES PkgConfig::CAIRO)
