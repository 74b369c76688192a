# shellcheck shell=bash
# What the tests of `is31sim sketch` share. Each runs in a scratch folder, which is also its home.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
build=$(realpath "$1")
scratch=$(realpath "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export root HOME=$scratch XDG_CACHE_HOME=$scratch/cache
unset ARDUINO_DIRECTORIES_USER IS31SIM_PROGRAM DISPLAY WAYLAND_DISPLAY
is31sim=$build/is31sim

fail() {
    cat out err
    echo "line ${BASH_LINENO[-2]}: $1"
    exit 1
}

# expect STATUS WORD...: runs is31sim, with its output in the files out and err.
expect() {
    local status=0
    "$is31sim" "${@:2}" >out 2>err || status=$?
    [[ $status == "$1" ]] || fail "the status is $status, and not $1"
}

# sketch STATUS WORD...: the same for a sketch on a 3733.
sketch() {
    expect "$1" sketch --chip is31fl3733@0x50 --at 2s "${@:2}"
}

prints() {
    [[ $(<out) == "$1" ]] || fail "the output is not: $1"
}

says() {
    grep -qF -- "$1" err || fail "no message has: $1"
}

# put FILE LINE...
put() {
    mkdir -p "$(dirname "$1")"
    printf '%s\n' "${@:2}" >"$1"
}
