#!/usr/bin/env bash
# vcd_time_at_level.sh FILE SIGNAL LEVEL
# Prints the total number of nanoseconds for which a signal of a VCD file has a level, such as 1
# or z. If several chips have a signal of that name, the last chip's is used.
set -euo pipefail

awk -v name="$2" -v level="$3" '
    $5 == name { id = $4 }
    /^#/ {
        now = substr($0, 2)
        if (has_level) total += now - previous
        previous = now
    }
    substr($0, 2) == id { has_level = substr($0, 1, 1) == level }
    END { print total + 0 }' "$1"
