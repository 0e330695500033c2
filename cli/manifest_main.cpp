// The build step behind lenz_add_plugin(): lists a library's types in a file beside it.

#include <lenz/registry.hpp>

#include <iostream>

int main(int argc, char** argv) {
    try {
        if (argc != 2) throw lenz::InputError("usage: lenz-manifest LIBRARY");
        lenz::writeManifest(argv[1]);
        return 0;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
