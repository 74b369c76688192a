# Shared set-up and helpers for the tests in this folder. Sourcing it changes to an empty temporary
# folder, and puts `is31sim` on the PATH.
# shellcheck shell=bash disable=SC2034 # the scripts that source this file use the variables
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$2
examples=$root/traces/examples
PATH=$1:/usr/bin:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "failed: $*" >&2
    exit 1
}

skip() {
    echo "skipped: $*"
    exit 77
}

# assert_run STATUS TEXT COMMAND...: fails unless the command exits with STATUS and prints TEXT.
assert_run() {
    local status=0
    "${@:3}" >"$scratch/printed" 2>&1 || status=$?
    if ((status != $1)) || [[ $(tr -s ' \n' ' ' <"$scratch/printed") != *"$2"* ]]; then
        cat "$scratch/printed" >&2
        fail "wanted status $1 and '$2', but got status $status from: ${*:3}"
    fi
}

# Prints the value of a variable in the build's CMake cache.
setting() {
    sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt"
}
