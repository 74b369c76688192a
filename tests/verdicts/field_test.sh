#!/usr/bin/env bash
# Real programs' traffic, where the reference material lies beside the checkout: those that work must
# pass, and those from before the fix of a real bug must get a finding that goes with the fix.
set -euo pipefail
field=$(dirname "$0")/../../../shared/field
[[ -d $field ]] || exit 77
program=$1/is31sim
status=0

fail() {
    echo "$*" >&2
    status=1
}

programs=0
notes=0
for trace in "$field"/working/*.trace.gz; do
    output=$("$program" check --strict "$trace") || fail "$trace does not pass: $output"
    programs=$((programs + 1))
    notes=$((notes + $(grep -c ': note: ' <<<"$output" || true)))
done
((notes <= programs)) || fail "$programs working programs get $notes notes"

# The bug's name, the exit status of its trace under --strict, and what its findings hold.
while IFS='|' read -r name wanted_status words; do
    exit_status=0
    before=$("$program" check --strict "$field/fixes/$name.before.trace.gz") || exit_status=$?
    after=$("$program" check --strict "$field/fixes/$name.after.trace.gz") || fail "$name fails when fixed"
    ((exit_status == wanted_status)) || fail "$name has the status $exit_status"
    [[ $before == *"$words"* ]] || fail "$name does not get '$words': $before"
    [[ $words == 'No findings.' || $after != *"$words"* ]] || fail "$name keeps '$words' when fixed"
done <<'END'
stray-byte|1|[stray-byte]
burst-one-short|1|[burst-short]
bursts-padded-with-zeros|1|[bursts-overlap]
burst-starts-at-fdh|1|[burst-at-paging]
mask-to-wrong-row|1|switched on 16 LEDs with no duty instead, from SW1-CS1 on
duties-without-offset|1|[duties-at-zero]
second-chip-no-duties|1|[no-pictures]
second-chip-scaling|1|30 LEDs
empty-places-enabled|0|[unfitted-on]
flip-never-flips|0|[flip-to-same-frame]
masks-resent|0|[data-resent]
breath-pause|0|No findings.
setting-wakes-chip|0|[config-overwritten]
END

# No rule can know what was meant, but the fixed program's snapshot can.
snapshot=$(mktemp --suffix=.snapshot)
trap 'rm -f "$snapshot"' EXIT
for after in "$field"/fixes/*.after.trace.gz; do
    "$program" replay "$after" --snapshot "$snapshot" --update
    "$program" replay "$after" --snapshot "$snapshot" || fail "$after fails its own snapshot"
    exit_status=0
    "$program" replay "${after/.after./.before.}" --snapshot "$snapshot" >/dev/null || exit_status=$?
    ((exit_status == 1)) || fail "the snapshot of $after gives its bug the status $exit_status"
done
exit "$status"
