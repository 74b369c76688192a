#!/usr/bin/env bash
# Checks real captures that are easy to misread. They are not in the repository, so this test is
# skipped unless the reference folder `shared` is beside the checkout.
set -euo pipefail
shared=$(dirname "$0")/../../../shared
[[ -d $shared/faults/captures ]] || exit 77
program=$1/is31sim

python3 "$shared/accept" "$program" --cases "$shared/faults"

for expected in "$shared"/faults/captures/*/*.expected; do
    "$program" convert "${expected%.expected}" -o - 2>/dev/null | "$program" decode --raw - | cmp - "$expected"
done

# Every other kind of file must either give a transfer, or get an error that says what the file is.
for file in "$shared"/captures/unread/*; do
    said=$("$program" decode --raw "$file" 2>&1) || true
    if [[ $said != 'S '* && $said != *': this is a'* ]]; then
        echo "$file: $said"
        exit 1
    fi
done
