# shellcheck shell=bash
# Helpers for the tests of `is31sim sketch`. Each test runs in a scratch folder, which is also its
# $HOME.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../../../..")
build=$(realpath "$1")
scratch=$(realpath "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export root HOME=$scratch XDG_CACHE_HOME=$scratch/cache
unset ARDUINO_DIRECTORIES_USER IS31SIM_PROGRAM DISPLAY WAYLAND_DISPLAY
is31sim=$build/is31sim
# shellcheck source=tests/support/pattern.sh
source "$root/tests/support/pattern.sh"

fail() {
    cat out err
    echo "line ${BASH_LINENO[-2]}: $1"
    exit 1
}

# expect STATUS ARGUMENT...: runs is31sim and checks its exit status. Standard output and standard
# error are saved in the files `out` and `err`.
expect() {
    local status=0
    "$is31sim" "${@:2}" >out 2>err || status=$?
    [[ $status == "$1" ]] || fail "the exit status was $status, but $1 was expected"
}

# sketch STATUS ARGUMENT...: like expect, but runs `is31sim sketch` for 2 s with an IS31FL3733.
sketch() {
    expect "$1" sketch --chip is31fl3733@0x50 --at 2s "${@:2}"
}

prints() {
    [[ $(<out) == "$1" ]] || fail "standard output should have been: $1"
}

says() {
    contains "$(<err)" "$1" || fail "standard error does not contain: $1"
}

# put FILE LINE...: writes the lines to FILE, creating its folder if necessary.
put() {
    mkdir -p "$(dirname "$1")"
    printf '%s\n' "${@:2}" >"$1"
}
