#include "channels.hpp"

#include <fmt/core.h>

#include <charconv>
#include <numbers>

namespace lenz::ert {
namespace {

/// How many electrodes on from the first of a pair the second is. Nothing for the trigonometric patterns.
std::optional<int> strideOf(const Options& scheme, int electrodes) {
    const std::string name = scheme.given() ? scheme.text() : "adjacent";
    if (name == "trigonometric") return std::nullopt;
    if (name == "adjacent") return 1;
    if (name == "opposite") {
        if (electrodes % 2 != 0)
            throw scheme.error(fmt::format("needs an even number of electrodes, not {}.", electrodes));
        return electrodes / 2;
    }
    int skip = -1;
    const char* end = name.data() + name.size();
    if (!name.starts_with("skip-") || std::from_chars(name.data() + 5, end, skip).ptr != end || skip < 0) {
        throw scheme.error(fmt::format("unknown scheme \"{}\". {}", name,
                                       suggest(name, {"adjacent", "opposite", "skip-2", "trigonometric"})));
    }
    if (skip > electrodes - 2)
        throw scheme.error(fmt::format("can skip at most {} of {} electrodes.", electrodes - 2, electrodes));
    return skip + 1;
}

/// Pairs; or cos θ, sin θ, cos 2θ and so on, with θ the electrode's place on a circle.
Matrix schemePatterns(std::optional<int> stride, int electrodes) {
    Matrix patterns = Matrix::Zero(electrodes, stride ? electrodes : electrodes - 1);
    for (int j = 0; j < patterns.cols(); ++j) {
        if (stride) {
            patterns(j, j) = 1;
            patterns((j + *stride) % electrodes, j) = -1;
            continue;
        }
        const int harmonic = j / 2 + 1;
        for (int i = 0; i < electrodes; ++i) {
            const double phase = 2 * std::numbers::pi * harmonic * i / electrodes;
            patterns(i, j) = j % 2 == 0 ? std::cos(phase) : std::sin(phase);
        }
    }
    return patterns;
}

} // namespace

Protocol fromSchemes(const Options& options, int electrodes, const Omissions& omissions) {
    const std::optional<int> drive = strideOf(options["drive"], electrodes);
    const std::optional<int> measure = strideOf(options["measure"], electrodes);
    const Matrix drives = schemePatterns(drive, electrodes);
    const Matrix meters = schemePatterns(measure, electrodes);
    std::vector<Labels> rows;
    for (int d = 0; d < drives.cols(); ++d) {
        for (int m = 0; m < meters.cols(); ++m) {
            rows.push_back(drive && measure
                               ? Labels{d + 1, (d + *drive) % electrodes + 1, m + 1, (m + *measure) % electrodes + 1}
                               : Labels{d + 1, m + 1});
        }
    }
    return drive && measure ? fromQuadrupoles(rows, electrodes, omissions) : fromPatterns(rows, drives, meters);
}

} // namespace lenz::ert
