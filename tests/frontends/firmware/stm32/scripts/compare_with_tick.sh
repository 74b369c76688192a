#!/usr/bin/env bash
# Usage: compare_with_tick.sh OPTION...
#
# Runs `is31sim stm32 f.bin` with and without --tick. If the two runs differ in their output,
# recording or exit status, this exits with status 99. Otherwise it passes on the normal run's output
# and exit status, and leaves its recording in t.trace.
set -euo pipefail

# run NAME OPTION...: runs the firmware, and saves its results in NAME.out, NAME.err and so on.
run() {
    local status=0
    timeout 100 is31sim stm32 f.bin --record t.trace "${@:2}" >"$1.out" 2>"$1.err" || status=$?
    echo "$status" >"$1.status"
    # A run that never uses the bus may leave no recording.
    if [[ -f t.trace ]]; then cp t.trace "$1.trace"; else : >"$1.trace"; fi
}

run tick "$@" --tick
run normal "$@"
for result in out err status trace; do
    diff "normal.$result" "tick.$result" >&2 || exit 99
done
cat normal.out
cat normal.err >&2
exit "$(<normal.status)"
