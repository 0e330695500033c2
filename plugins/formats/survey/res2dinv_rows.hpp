#pragma once

#include "survey.hpp"

#include <lenz/sdk/records.hpp>

namespace lenz::survey::res2dinv {

constexpr int generalArray = 11;

/// The lines above the data.
struct Heading {
    /// Begins after the title.
    explicit Heading(Records& records);

    double spacing;
    int array;
    bool apparent = true;
    int count = 0;
    /// For a standard array: 0 if x is that of the leftmost electrode, and 1 if midway between the outer ones.
    /// For the general one: 1 if x is horizontal, and 2 if it runs along the ground.
    int location = 0;
    bool hasErrors = false;
};

/// The data, with the electrodes where the rows put them.
[[nodiscard]] Survey readRows(Records& records, const Heading& heading);

} // namespace lenz::survey::res2dinv
