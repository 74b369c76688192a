#!/usr/bin/env bash
# Checks the outside captures that are easy to misread.
set -euo pipefail
program=$1/is31sim

python3 "$IS31SIM_SHARED/accept" "$program" --cases "$IS31SIM_SHARED/faults"

for expected in "$IS31SIM_SHARED"/faults/captures/*/*.expected; do
    "$program" convert "${expected%.expected}" -o - 2>/dev/null | "$program" decode --raw - | cmp - "$expected"
done

# Every other kind of file must either give a transfer, or get an error that says what the file is.
for file in "$IS31SIM_SHARED"/captures/unread/*; do
    said=$("$program" decode --raw "$file" 2>&1) || true
    if [[ $said != 'S '* && $said != *': this is a'* ]]; then
        echo "$file: $said"
        exit 1
    fi
done
