#!/usr/bin/env bash
# Configures Lenz where the libraries of some plugins cannot be found.
set -euo pipefail
checkout=$(realpath "$(dirname "$0")/../..")
# shellcheck source=tests/installed/workspace.sh
source "$checkout/tests/installed/workspace.sh"

mkdir modules
for module in lapacke lapack blas; do cp "$(pkg-config --variable=pcfiledir $module)/$module.pc" modules; done
mkdir nothing
# Libraries are sought in an empty folder alone, so the one that the kernel needs is named.
PKG_CONFIG_LIBDIR=$work/modules quietly cmake -S "$checkout" -B build -G Ninja -DLENZ_TESTS=OFF -DLENZ_OPENBLAS="$1" \
    -DCMAKE_FIND_ROOT_PATH="$work/nothing" -DCMAKE_FIND_ROOT_PATH_MODE_LIBRARY=ONLY
ninja -C build -t targets all >listing
for plugin in cholmod gmsh hypre json matlab mpi mumps report; do
    expect "Skipping the plugin $plugin: " <log
    grep "lenz/$plugin.so" listing && fail "$plugin would be built"
done
expect "Skipping the plugin matlab: MATIO was not found." <log
expect lenz/cable.so <listing
