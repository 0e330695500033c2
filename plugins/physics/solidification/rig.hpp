#pragma once

#include <lenz/dataset.hpp>

namespace lenz::solidification {

/// Two parallel conductors outside the pipe. A point (x, y) is the complex number x + iy.
struct Loop {
    Complex plus;
    Complex minus;
};

/// The pipe, its metal, and the coils around it.
struct Rig {
    static std::vector<Option> options();

    /// `data` may be null.
    Rig(const Options& options, const Dataset* data);

    /// By frequency, then source, then sensor.
    [[nodiscard]] Channels channels() const;

    double innerRadius;
    double outerRadius;
    double wallConductivity;
    double liquidConductivity;
    double solidConductivity;
    double current;
    bool total; ///< The data include the voltage of the all-solid pipe.
    std::vector<double> frequencies;
    std::vector<Loop> sources;
    std::vector<Loop> sensors;
};

} // namespace lenz::solidification
