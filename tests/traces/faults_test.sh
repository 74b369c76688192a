#!/usr/bin/env bash
# Real captures that were once misread, where the reference material lies beside the checkout.
set -euo pipefail
shared=$(dirname "$0")/../../../shared
[[ -d $shared/faults/captures ]] || exit 77
program=$1/is31sim

python3 "$shared/accept" "$program" --cases "$shared/faults"

for expected in "$shared"/faults/captures/*/*.expected; do
    "$program" convert "${expected%.expected}" -o - 2>/dev/null | "$program" decode --raw - | cmp - "$expected"
done

# Whatever else people bring gives a transfer, or is named.
for file in "$shared"/captures/unread/*; do
    said=$("$program" decode --raw "$file" 2>&1) || true
    if [[ $said != 'S '* && $said != *': this is a'* ]]; then
        echo "$file: $said"
        exit 1
    fi
done
