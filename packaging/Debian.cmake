# The Debian package that `./dev package` makes. dpkg-shlibdeps finds the libraries that the binaries need. Listed here
# is what it cannot see: the build of OpenBLAS, the report's font, and the headers that the SDK's own include.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME lenz)
set(CPACK_PACKAGE_CONTACT "The Lenz developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "The program lenz, its plugins for physics, algorithms and file formats, and\nthe SDK for writing more.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # With it comes the call of ldconfig.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libopenblas-openmp-dev, fonts-dejavu-core, liblapacke-dev, libeigen3-dev, libfmt-dev, nlohmann-json3-dev, doctest-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, cmake, make")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS bash-completion)
include(CPack)
