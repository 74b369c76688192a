#!/usr/bin/env bash
# Tests is31sim on real captures and on traces of real drivers, from the outside captures.
set -euo pipefail
program=$1/is31sim

python3 "$IS31SIM_SHARED/accept" "$program"

# The Populele (an LED ukulele) sets only four duties at boot. The rest of its frame keeps whatever
# the RAM held at power-on.
boot=$IS31SIM_SHARED/captures/hex-lines/populele_boot.txt
lit=$("$program" replay "$boot" --power-on zero --json |
    grep -B1 '"duty":.[1-9]' | grep -o 'C[0-9]*-[0-9]*' | xargs)
[[ $lit == 'C7-13 C7-14 C7-15 C7-16' ]]
[[ $("$program" replay "$boot") == *'PWM registers'*'[unwritten-ram]'* ]]

# The traces of drivers that are known to work must produce no error and no warning.
for trace in "$IS31SIM_SHARED"/driver-traces/*.trace; do
    chip=$(grep -oE 'is31fl37[0-9]+|0x[0-9A-Fa-f]+' "${trace%.trace}.json" | sed -n 1,2p | paste -sd @)
    "$program" check "$trace" --chip "$chip" --strict
done

# Converting a capture to a trace must not change its transfers.
for expected in "$IS31SIM_SHARED"/captures/*/*.expected; do
    "$program" convert "${expected%.expected}" -o - 2>/dev/null | "$program" decode --raw - | cmp - "$expected"
done
