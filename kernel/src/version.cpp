#include <lenz/version.hpp>

namespace lenz {

std::string_view version() { return LENZ_VERSION; }

} // namespace lenz
