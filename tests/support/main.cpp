#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <lenz/log.hpp>

int main(int argc, char** argv) {
    lenz::setVerbosity(lenz::Verbosity::Quiet);
    return doctest::Context(argc, argv).run();
}
