#!/usr/bin/env bash
# Builds a clone of the checkout's last commit, its Debian package, and a project that fetches it. Each then runs while
# the sources are out of reach. That needs root: it happens in a mount namespace, which also keeps the package's
# installation from the real system.
set -euo pipefail
checkout=$(realpath "$(dirname "$0")/../..")
if ((EUID != 0)) || ! unshare --mount true; then
    echo "This test needs root, and mount namespaces."
    exit 77
fi
# shellcheck source=tests/installed/workspace.sh
source "$checkout/tests/installed/workspace.sh"
export work
export -f fail quietly expect

# hiding FOLDER... -- FUNCTION runs the function while the folders look empty.
hiding() {
    local folders=("${@:1:$#-2}") function=${*: -1}
    export -f "${function?}"
    # shellcheck disable=SC2016 # The inner shell expands these.
    unshare --mount bash -euo pipefail -c 'for folder; do mount -t tmpfs none "$folder"; done; "$0"' "$function" "${folders[@]}"
}

step "A clone builds, and runs the demo"
quietly git clone "file://$checkout" clone
demo() { clone/dev demo | expect "Report: "; }
hiding "$checkout" -- demo

step "Its package installs, runs the demo, and builds a scaffold"
quietly clone/dev package
mv clone/build/lenz_*.deb lenz.deb
dpkg-deb --field lenz.deb Depends
use_package() {
    for folder in usr etc var; do
        mkdir -p "layers/$folder"/{changes,work}
        mount -t overlay none -o "lowerdir=/$folder,upperdir=$work/layers/$folder/changes,workdir=$work/layers/$folder/work" "/$folder"
    done
    quietly dpkg --install lenz.deb
    /usr/bin/lenz run /usr/share/lenz/configs/demo.json -o results | expect "Report: "
    /usr/bin/lenz schema | cmp - /usr/share/lenz/lenz.schema.json
    quietly /usr/bin/lenz new-plugin probe
    cd probe
    quietly sh -c "cmake -B build && cmake --build build && ctest --test-dir build --no-tests=error"
    quietly dpkg --remove lenz
    [[ ! -e /usr/lib/lenz && ! -e /usr/share/lenz ]] || fail "removing the package leaves files behind"
}
mkdir layers
hiding "$checkout" clone layers -- use_package

step "FetchContent gives the library, the program and lenz_add_plugin()"
mkdir host
cp -r clone/examples/{library/main.cpp,plugins/coated-plate/{plate.cpp,test.cpp,pipeline.json}} host
# Lenz compiles with the flags and the relative paths of ./dev, so that the compiler's cache knows it.
cat >host/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.25)
project(host CXX)
include(FetchContent)
FetchContent_Declare(Lenz GIT_REPOSITORY file://$checkout GIT_TAG $(git -C clone rev-parse HEAD)
    SOURCE_DIR $work/fetched BINARY_DIR $work/fetched/build PATCH_COMMAND mkdir -p build)
block()
    set(CMAKE_CXX_COMPILER_LAUNCHER env --chdir=$work/fetched/build ccache)
    FetchContent_MakeAvailable(Lenz)
endblock()

enable_testing()
add_executable(in-memory main.cpp)
target_link_libraries(in-memory PRIVATE Lenz::sdk)
add_test(NAME in-memory COMMAND in-memory)
add_test(NAME demo COMMAND Lenz::lenz run $work/fetched/configs/demo.json)
lenz_add_plugin(coated-plate SOURCES plate.cpp)
lenz_add_plugin_test(coated-plate SOURCES test.cpp)
END
build_project host -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE="-O2 -DNDEBUG" -DCMAKE_UNITY_BUILD=ON \
    -DCMAKE_UNITY_BUILD_BATCH_SIZE=12 -DLENZ_WARNINGS_AS_ERRORS=ON
export -f test_project
use_host() { test_project host 3; }
hiding "$checkout" clone -- use_host
