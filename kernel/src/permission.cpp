#include <lenz/permission.hpp>

#include <atomic>

namespace lenz {
namespace {

std::atomic<bool> programsMayRun = false;

} // namespace

void allowPrograms(bool allowed) { programsMayRun = allowed; }

bool programsAllowed() { return programsMayRun; }

} // namespace lenz
