#pragma once

#include <string>

/// What Lenz refuses before it tries. Each is well above real use.
namespace lenz::limits {

struct Limit {
    double most;
    const char* things;
};

constexpr Limit fileBytes{2e9, "bytes in a file"};
constexpr Limit channels{1e7, "channels"};
constexpr Limit values{2e8, "values"}; ///< Channels times frames.
constexpr Limit sensors{1e5, "sensors"};
constexpr Limit cells{5e7, "cells"};

/// Throws InputError, which begins with `source`, if `count` is past the limit. Call it before allocating.
void check(const std::string& source, double count, const Limit& limit);

} // namespace lenz::limits
