#!/usr/bin/env bash
# Usage: lit_pixels.sh TRACE
# Replays the trace, and prints its last picture with one character per pixel: # for a pixel at full
# duty (or pure red), and a dot for a dark one. The headings and the rows' labels are removed.
set -euo pipefail
is31sim replay "$1" --power-on zero | sed -E "
    /^(At|0x|is31|$1|\$)/d
    s/^(SW|C)[0-9]+//
    s/(FF0000|255)/#/g
    s/\.{6}/./g
    s/ //g"
