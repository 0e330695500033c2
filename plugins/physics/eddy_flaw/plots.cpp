#include "plots.hpp"

#include <fmt/core.h>

namespace lenz::eddy_flaw {
namespace {

void addRing(Series& series, const Ring& ring) {
    constexpr double gap = std::numeric_limits<double>::quiet_NaN();
    series.x.insert(series.x.end(), {ring.z.low, ring.z.high, ring.z.high, ring.z.low, gap});
    series.y.insert(series.y.end(), {ring.r.low, ring.r.low, ring.r.high, ring.r.high, gap});
}

/// The values at one frequency, in the order of their positions.
struct Trace {
    std::string label;
    std::vector<double> positions, real, imaginary;
};

Trace traceOf(const Inspection& inspection, const ComplexVector& values, int frequency) {
    const Index count = std::ssize(inspection.positions);
    std::map<double, Complex> ordered;
    for (Index i = 0; i < count; ++i) ordered[inspection.positions[i]] = values[frequency * count + i];
    Trace trace{fmt::format("{:g} kHz", inspection.frequencies[frequency] / 1000)};
    for (const auto& [position, value] : ordered) {
        trace.positions.push_back(position);
        trace.real.push_back(value.real());
        trace.imaginary.push_back(value.imag());
    }
    return trace;
}

} // namespace

Plot sectionPlot(const Wall& wall, const Tube& tube, const Vector& conductivity) {
    Series metal{.label = "wall", .style = Series::Style::Area, .colour = 7};
    Series weakened{.label = "10 to 50% lost", .style = Series::Style::Area, .colour = 4};
    Series lost{.label = "over 50% lost", .style = Series::Style::Area, .colour = 1};
    Series known{.label = wall.notches.empty() ? "" : "known notch", .style = Series::Style::Area, .colour = 0};
    addRing(metal, {tube.radii, wall.span});
    for (Index cell = 0; cell < conductivity.size(); ++cell) {
        const double left = conductivity[cell] / tube.conductivity;
        if (left < 0.9) addRing(left < 0.5 ? lost : weakened, wall.cells[cell]);
    }
    for (const Ring& notch : wall.notches) addRing(known, notch);
    return {"section", "Section of the wall", {"z", "m"}, {"r", "m"}, {metal, weakened, lost, known}};
}

Plot scanPlot(const Inspection& inspection, const ComplexVector& emf) {
    Plot plot{"scan", "Scan: real part solid, imaginary part dashed", {"probe position", "m"}, {"change of EMF", "V"}};
    for (int i = 0; i < std::ssize(inspection.frequencies); ++i) {
        const Trace trace = traceOf(inspection, emf, i);
        plot.series.push_back({trace.label, trace.positions, trace.real, Series::Style::Line, i});
        plot.series.push_back({"", trace.positions, trace.imaginary, Series::Style::Dashed, i});
    }
    return plot;
}

Plot impedancePlot(const Inspection& inspection, const ComplexVector& emf) {
    Plot plot{"impedance", "Impedance plane", {"change of resistance", "Ω"}, {"change of reactance", "Ω"}, {}, true};
    for (int i = 0; i < std::ssize(inspection.frequencies); ++i) {
        const Trace trace = traceOf(inspection, -emf / inspection.current, i);
        plot.series.push_back({trace.label, trace.real, trace.imaginary});
    }
    plot.series.push_back({"sound tube", {0}, {0}, Series::Style::Points, 7});
    return plot;
}

} // namespace lenz::eddy_flaw
