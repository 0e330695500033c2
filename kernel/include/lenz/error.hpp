#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace lenz {

/// Something the user can fix. The message gives the file, the place in it and the rule. Exit status 2.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Thrown by a factory whose component cannot work with the others. The message names what is missing.
class Unsupported : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Thrown by a model for parameters at which it has no solution. An algorithm shortens its step or skips the point.
class Infeasible : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A sentence to end a message about an unknown name: the nearest of `known` if one is close, or else all of them.
[[nodiscard]] std::string suggest(std::string_view name, const std::vector<std::string>& known);

} // namespace lenz
