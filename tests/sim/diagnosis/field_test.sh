#!/usr/bin/env bash
# Checks traffic that was recorded from real programs. Working programs must pass. A recording made
# before a real bug was fixed must get a finding, and the recording made after the fix must not. The
# recordings are among the outside captures.
set -euo pipefail
field=$IS31SIM_SHARED/field
program=$1/is31sim
# shellcheck source=tests/support/pattern.sh
source "$(dirname "$0")/../../support/pattern.sh"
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
((notes <= programs)) || fail "$programs working programs get too many notes: $notes"

# Each row has a bug's name, the exit status of `check --strict` before the fix, and a pattern that
# the output must contain. An empty pattern means that there must be no finding at all.
while IFS='|' read -r name wanted_status words; do
    exit_status=0
    before=$("$program" check --strict "$field/fixes/$name.before.trace.gz") || exit_status=$?
    after=$("$program" check --strict "$field/fixes/$name.after.trace.gz") || fail "$name fails when fixed"
    ((exit_status == wanted_status)) || fail "$name exits with $exit_status instead of $wanted_status"
    if [[ -z $words ]]; then
        [[ $before != *': note: '* ]] || fail "$name gets a note: $before"
    else
        contains "$before" "$words" || fail "$name does not get '$words': $before"
        ! contains "$after" "$words" || fail "$name still gets '$words' after the fix"
    fi
done <<'END'
stray-byte|1|[stray-byte]
burst-one-short|1|[burst-short]
bursts-padded-with-zeros|1|[bursts-overlap]
burst-starts-at-fdh|1|[burst-at-paging]
mask-to-wrong-row|1|instead*16 LEDs*no duty*SW1-CS1
duties-without-offset|1|[duties-at-zero]
second-chip-no-duties|1|[no-pictures]
second-chip-scaling|1|30 LEDs
empty-places-enabled|0|[unfitted-on]
flip-never-flips|0|[flip-to-same-frame]
masks-resent|0|[data-resent]
breath-pause|0|
setting-wakes-chip|0|[config-overwritten]
END

# No rule can know which picture was intended, but a snapshot of the fixed program catches every bug.
snapshot=$(mktemp --suffix=.snapshot)
trap 'rm -f "$snapshot"' EXIT
for after in "$field"/fixes/*.after.trace.gz; do
    "$program" replay "$after" --snapshot "$snapshot" --update
    "$program" replay "$after" --snapshot "$snapshot" || fail "$after fails its own snapshot"
    exit_status=0
    "$program" replay "${after/.after./.before.}" --snapshot "$snapshot" >/dev/null || exit_status=$?
    ((exit_status == 1)) || fail "against the snapshot of $after, the bug exits with $exit_status"
done
exit "$status"
