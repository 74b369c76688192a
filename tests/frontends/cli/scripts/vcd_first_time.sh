#!/usr/bin/env bash
# vcd_first_time.sh FILE CHIP SIGNAL LEVEL
# Prints the time, in nanoseconds, at which one chip's signal in a VCD file first has a level.
# CHIP is a part of the name of the chip's scope, such as 0x50.
set -euo pipefail

awk -v chip="$2" -v name="$3" -v level="$4" '
    $1 == "$scope" { in_chip = index($3, chip) > 0 }
    in_chip && $5 == name { id = $4 }
    /^#/ { now = substr($0, 2) }
    $0 == level id { print now; exit }' "$1"
