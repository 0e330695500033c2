#include "axes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace lenz::report {
namespace {

std::string numberLabel(double value) {
    std::string text = fmt::format("{:.7g}", value);
    if (text.starts_with('-')) text.replace(0, 1, "−");
    return text;
}

std::string powerOfTen(int exponent) {
    constexpr std::array<const char*, 10> raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    std::string text = "10";
    for (const char c : std::to_string(exponent)) text += c == '-' ? "⁻" : raised.at(c - '0');
    return text;
}

/// The unit that is 10^exponent times as large: by a prefix where the unit can take one.
std::string scaledUnit(const std::string& unit, int exponent) {
    constexpr std::array<const char*, 9> prefixes{"f", "p", "n", "µ", "m", "", "k", "M", "G"};
    constexpr std::array<std::string_view, 15> simple{"m",  "s", "Hz",  "V",   "A",   "Ω",  "F", "H",
                                                      "Wb", "T", "S/m", "V/m", "A/m", "Pa", "N"};
    if (exponent == 0) return unit;
    if (exponent >= -15 && exponent <= 9 && std::ranges::count(simple, unit) > 0)
        return prefixes.at(exponent / 3 + 5) + unit;
    return powerOfTen(exponent) + (unit.empty() ? "" : " " + unit);
}

std::vector<double> linearTicks(double low, double high, double count) {
    const double rough = (high - low) / count;
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    const double step = decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : 2);
    std::vector<double> values;
    for (auto i = std::llround(std::ceil(low / step - 1e-9)); static_cast<double>(i) * step <= high + 1e-9 * step;
         ++i) {
        values.push_back(static_cast<double>(i) * step);
    }
    return values;
}

std::vector<double> logarithmicTicks(double low, double high, double count) {
    const double decades = std::log10(high / low);
    if (decades < 0.8) return linearTicks(low, high, count - 1);
    const int stride = static_cast<int>(std::ceil(decades / count));
    const std::vector<double> leads = 3 * decades <= count + 2 ? std::vector<double>{1, 2, 5} : std::vector<double>{1};
    std::vector<double> values;
    for (int power = static_cast<int>(std::floor(std::log10(low))); std::pow(10, power) <= high; ++power) {
        for (const double lead : leads) {
            const double value = lead * std::pow(10, power);
            if (power % stride == 0 && value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9)) values.push_back(value);
        }
    }
    return values;
}

bool isWide(const Scale& scale) { return scale.axis.logarithmic && scale.high > 1e3 * scale.low; }

/// Of the unit in which the scale's numbers are short.
int exponentOf(const Scale& scale) {
    const double largest = std::max(std::abs(scale.low), std::abs(scale.high));
    const bool plain = scale.axis.unit.empty() ? largest >= 0.01 && largest < 1e5 : largest >= 0.5 && largest < 2000;
    return plain || isWide(scale) ? 0 : 3 * static_cast<int>(std::floor(std::log10(largest / 2) / 3));
}

} // namespace

double Scale::position(double value) const {
    return axis.logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
}

double Scale::valueAt(double position) const {
    return axis.logarithmic ? low * std::pow(high / low, position) : std::lerp(low, high, position);
}

Scale Scale::padded(double fraction) const {
    if (low > high) return {axis, 1, 10};
    if (high - low > 1e-6 * std::abs(high)) return {axis, valueAt(-fraction), valueAt(1 + fraction)};
    const double margin = high == 0 ? 1 : 0.1 * std::abs(high);
    return {axis, low - margin, high + margin};
}

std::string Scale::labelOf(double value) const {
    const int exponent = exponentOf(*this);
    return fmt::format("{} {}", numberLabel(value / std::pow(10, exponent)), scaledUnit(axis.unit, exponent));
}

Scale::Ticks Scale::ticks(double count) const {
    const bool wide = isWide(*this);
    const int exponent = exponentOf(*this);
    const std::string unit = scaledUnit(axis.unit, exponent);
    Ticks result{.title = unit.empty() ? axis.label : fmt::format("{} ({})", axis.label, unit)};
    for (const double value : axis.logarithmic ? logarithmicTicks(low, high, count) : linearTicks(low, high, count)) {
        result.marks.push_back({position(value), wide && (low < 1e-3 || high > 1e5)
                                                     ? powerOfTen(static_cast<int>(std::lround(std::log10(value))))
                                                     : numberLabel(value / std::pow(10, exponent))});
    }
    return result;
}

Spot Axes::spot(double atX, double atY) const {
    return {area.left + x.position(atX) * area.width(), area.bottom - y.position(atY) * area.height()};
}

void Axes::equalize() {
    const double ratio = ((x.high - x.low) / area.width()) / ((y.high - y.low) / area.height());
    (ratio > 1 ? y : x) = ratio > 1 ? y.padded((ratio - 1) / 2) : x.padded((1 / ratio - 1) / 2);
}

void Axes::draw(Canvas& canvas, bool grid) const {
    const Pen frame{faintInk, 0.8};
    const Scale::Ticks across = x.ticks(area.width() / 50);
    for (const auto& [position, label] : across.marks) {
        const double at = area.left + position * area.width();
        if (grid) canvas.line({{at, area.top}, {at, area.bottom}}, {gridInk});
        canvas.line({{at, area.bottom}, {at, area.bottom + 4}}, frame);
        canvas.text({at, area.bottom + 13}, label, {.size = 10, .colour = faintInk});
    }
    const Scale::Ticks up = y.ticks(std::max(3.0, area.height() / 40));
    double widest = 0;
    for (const auto& [position, label] : up.marks) {
        const double at = area.bottom - position * area.height();
        if (grid) canvas.line({{area.left, at}, {area.right, at}}, {gridInk});
        canvas.line({{area.left - 4, at}, {area.left, at}}, frame);
        canvas.text({area.left - 7, at}, label, {.size = 10, .colour = faintInk, .align = 1});
        widest = std::max(widest, canvas.textWidth(label, {.size = 10}));
    }
    canvas.line({{area.left, area.top}, {area.left, area.bottom}, {area.right, area.bottom}}, frame);
    canvas.text({(area.left + area.right) / 2, area.bottom + 31}, across.title);
    canvas.text({std::max(8.0, area.left - widest - 19), (area.top + area.bottom) / 2}, up.title, {.upright = true});
}

} // namespace lenz::report
