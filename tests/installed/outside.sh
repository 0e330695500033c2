#!/usr/bin/env bash
# What a third party does: builds the examples and every scaffold against an installation, and inverts with them.
#
# usage: outside.sh BUILD [CMAKE_OPTION...]
set -euo pipefail
build=$(realpath "$1")
options=("${@:2}")
checkout=$(realpath "$(dirname "$0")/../..")
# shellcheck source=tests/installed/workspace.sh
source "$checkout/tests/installed/workspace.sh"

step "An installation can be moved, and names neither its first place nor the checkout"
quietly cmake --install "$build" --prefix "$work/first"
prefix="$work/moved prefix"
mv first "$prefix"
export PATH="$prefix/bin:$PATH"
grep -rIlF -e "$work/first" -e "$checkout" -e "$build" "$prefix" && fail "these files name such a place"
find "$prefix" -type f \( -name '*.so*' -o -executable \) -exec objdump -p {} + 2>/dev/null | grep RUNPATH >runpaths
grep -F -e "$work" -e "$build" runpaths && fail "these run paths name such a place"
diff <(lenz list) <("$build/bin/lenz" list)
diff <(lenz schema) "$prefix/share/lenz/lenz.schema.json"
lenz describe tv --verbose 2>&1 | expect "loading $prefix/"
lenz run "$prefix/share/lenz/configs/cable.json" -o results | expect "Report: "

step "The man page renders without warnings, and the shell completes commands, flags and types"
groff -man -Tutf8 -P-cbou -ww "$prefix/share/man/man1/lenz.1" >page 2>warnings
[[ ! -s warnings ]] || fail "$(<warnings)"
for part in "lenz new-plugin" "--allow-programs" "--set a.b.0.c=VALUE" LENZ_PLUGIN_PATH; do expect "$part" <page; done
# shellcheck source=packaging/completion.bash
source "$prefix/share/bash-completion/completions/lenz"
completes() {
    COMP_WORDS=(lenz "${@:2}")
    COMP_CWORD=$(($# - 1))
    _lenz lenz "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    [[ ${COMPREPLY[*]} == "$1" ]] || fail "\"${COMP_WORDS[*]}\" completes to \"${COMPREPLY[*]}\" instead of \"$1\""
}
completes "schema simulate stream" s
completes gauss-newton --quiet describe gauss-n
completes "regularizer" list regu
completes --output run tank.json --ou
completes "mesh model" new-plugin probe --kind m
completes "" run ""

step "Every scaffold and example builds, and passes its own test"
mkdir projects
cp -r "$prefix"/share/lenz/examples/{library,plugins/{coated-plate,spectral-gradient}} projects
kinds=(model algorithm regularizer sensitivity mesh reader)
for kind in "${kinds[@]}"; do quietly lenz new-plugin "projects/my-$kind" --kind "$kind"; done
# One project around them saves configuring each.
{
    printf '%s\n' "cmake_minimum_required(VERSION 3.25)" "project(all CXX)" "enable_testing()"
    for project in projects/*/; do echo "add_subdirectory($(basename "$project"))"; done
    # The scaffolds' tests are one text. Under one name, the compiler's cache compiles it once.
    for kind in "${kinds[@]}"; do
        cmp projects/my-{model,"$kind"}/test.cpp
        echo "set_property(TARGET my-${kind}_test PROPERTY SOURCES $work/projects/my-model/test.cpp)"
    done
} >projects/CMakeLists.txt
# A build type without flags does not optimize, and so compiles quickly.
options+=(-DCMAKE_BUILD_TYPE=None)
build_project projects "${options[@]}" -DCMAKE_CXX_FLAGS="-Wall -Wextra -Wno-missing-field-initializers -Werror"
test_project projects 9

step "Each scaffold loads as its type, and the program inverts with it"
for kind in "${kinds[@]}"; do
    plugins=(--plugins "projects/build/my-$kind")
    lenz describe "my-$kind" "${plugins[@]}" | expect "my-$kind ($kind)"
    lenz run "projects/my-$kind/pipeline.json" "${plugins[@]}" --set 'output.writers=["json"]' -q -o results | expect converged
done

step "A plugin for other vector instructions works beside the SDK's finite elements, and installs itself"
cp -r "$prefix/share/lenz/examples/plugins/yoke" yoke
grep -qw avx2 /proc/cpuinfo && options+=(-DCMAKE_CXX_FLAGS=-mavx2)
build_project yoke "${options[@]}"
test_project yoke 1
quietly cmake --install yoke/build --prefix "$prefix"
rm -r yoke/build
lenz run yoke/pipeline.json -q -o results | expect converged

step "A model in Python is fitted"
lenz run "$prefix/share/lenz/examples/external/sounding.json" --set model.command.0=/usr/bin/python3 --allow-programs \
    -o results | expect converged
