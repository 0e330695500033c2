#define DOCTEST_CONFIG_IMPLEMENT
#include <lenz/sdk/testing.hpp>

#include <lenz/log.hpp>

namespace lenz::testing {

Pipeline load(const std::filesystem::path& file, const std::vector<std::string>& settings) {
    static const Registry registry = [] {
        std::vector<std::filesystem::path> places = Registry::standardPlaces();
        places.insert(places.begin(), std::filesystem::canonical("/proc/self/exe").parent_path());
        return Registry(places);
    }();
    return Pipeline::fromFile(registry, file, settings);
}

} // namespace lenz::testing

int main(int argc, char** argv) {
    lenz::setVerbosity(lenz::Verbosity::Quiet);
    return doctest::Context(argc, argv).run();
}
