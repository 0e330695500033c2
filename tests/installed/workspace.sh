# shellcheck shell=bash
# Sourced by the tests beside it. It moves to a temporary folder, $work, and defines their vocabulary.

work=$(realpath "$(mktemp -d)")
trap 'rm -rf "$work"' EXIT
cd "$work" || exit
unset LENZ_PLUGIN_PATH
export CCACHE_BASEDIR=$work

step() { echo "[$SECONDS s] $1"; }

fail() {
    echo "FAILED: $1" >&2
    exit 1
}

# Runs a command, and shows its output only if it fails.
quietly() { "$@" >"$work/log" 2>&1 || fail "$* said:"$'\n'"$(<"$work/log")"; }

# Standard input must contain the text.
expect() {
    local text
    text=$(cat)
    [[ $text == *"$1"* ]] || fail "\"$1\" is not in:"$'\n'"$text"
}

# build_project FOLDER [CMAKE_OPTION...]
build_project() {
    quietly cmake -S "$1" -B "$1/build" -G Ninja -DCMAKE_CXX_COMPILER_LAUNCHER="$(command -v ccache || true)" "${@:2}"
    quietly cmake --build "$1/build" --parallel "$(nproc)"
}

# test_project FOLDER NUMBER_OF_TESTS
test_project() {
    quietly ctest --test-dir "$1/build" --output-on-failure
    expect "0 tests failed out of $2" <"$work/log"
}
