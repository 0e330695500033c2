#pragma once

#include <lenz/options.hpp>

// An object with an "include" may leave anything to the included file, at any depth. So the schema has two parts: the
// form of what is written, which always holds, and what must be written, which ends at such an object.

// Both refer to definitions: "include", and for each kind of component, "KIND" and "complete-KIND".

namespace lenz::cli {

[[nodiscard]] Json formOf(const Option& option);

/// `true` if there are none.
[[nodiscard]] Json requirementsOf(const Option& option);

/// Holds for an object whose member `key` meets `schema`.
[[nodiscard]] Json having(const std::string& key, const Json& schema);

} // namespace lenz::cli
