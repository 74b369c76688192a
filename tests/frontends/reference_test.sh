#!/usr/bin/env bash
# Real captures and real drivers' traces, where the reference material lies beside the checkout.
set -euo pipefail
shared=$(dirname "$0")/../../../shared
[[ -f $shared/accept ]] || exit 77
program=$1/is31sim

python3 "$shared/accept" "$program"

# A ukulele's boot sets four duties, and leaves the rest of the frame as it woke.
boot=$shared/captures/hex-lines/populele_boot.txt
lit=$("$program" replay "$boot" --power-on zero --json |
    grep -B1 '"duty":.[1-9]' | grep -o 'C[0-9]*-[0-9]*' | xargs)
[[ $lit == 'C7-13 C7-14 C7-15 C7-16' ]]
[[ $("$program" replay "$boot") == *'the input never wrote their PWM bytes'* ]]

# Working drivers get no error, and no warning.
for trace in "$shared"/driver-traces/*.trace; do
    chip=$(grep -oE 'is31fl37[0-9]+|0x[0-9A-Fa-f]+' "${trace%.trace}.json" | sed -n 1,2p | paste -sd @)
    "$program" check "$trace" --chip "$chip" --strict
done

# A converted capture has the same transfers.
for expected in "$shared"/captures/*/*.expected; do
    "$program" convert "${expected%.expected}" -o - 2>/dev/null | "$program" decode --raw - | cmp - "$expected"
done
