#!/usr/bin/env bash
# Compares the Arduino shim with the real Arduino core, which runs on the simulated AVR. Each sketch
# must print the same text, make the same transfers and exit with the same status on both.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../../../..")
build=$(realpath "$1")
PATH=$build:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Usage: compare SKETCH STATUS SDB
# STATUS is the expected exit status. SDB is the number of a pin of port D, or "none".
compare() {
    local name avr_status=0 shim_status=0
    name=$(basename "$1" .ino)
    local options=(--chip is31fl3733@0x50 --at 1.3s)
    [[ $2 == 0 ]] || options+=(--strict)
    "$root/examples/arduino/build_avr.sh" atmega328p "$name.elf" "$root/$1"
    is31sim avr "$name.elf" "${options[@]}" --sdb "${3/[0-7]/PD$3}" --record avr.trace \
        >avr.out 2>avr.err || avr_status=$?
    "$build/tests/frontends/sdk/shims/$name" "${options[@]}" --sdb "$3" --record shim.trace \
        >shim.out 2>shim.err || shim_status=$?
    for side in avr shim; do
        grep -q 'done' $side.out || { cat $side.err && echo "$name did not finish on $side" && exit 1; }
        is31sim decode --raw $side.trace >>$side.out
        is31sim why $side.trace SW1-CS1 --at 100ms | grep -o 'SW1-CS1 is [a-z]*' >>$side.out
    done
    diff avr.out shim.out || { echo "$name behaves differently on the AVR and on the shim" && exit 1; }
    [[ $avr_status == "$2" && $shim_status == "$2" ]] ||
        { cat avr.err shim.err && echo "$name exited with $avr_status on the AVR and $shim_status on the shim, but $2 was expected" && exit 1; }
}

compare examples/arduino/breathe/breathe.ino 0 4
compare tests/frontends/sdk/shims/sketches/numbers.ino 0 none
compare tests/frontends/sdk/shims/sketches/strings.ino 0 none
compare tests/frontends/sdk/shims/sketches/wire.ino 0 4
compare tests/frontends/sdk/shims/sketches/pins.ino 0 none
compare tests/frontends/sdk/shims/sketches/hangs.ino 1 none
grep 'hung after 0.4.*Wire.*interrupt handler' avr.err
grep 'hung after 0.4.*Wire.*interrupt handler' shim.err
