#!/usr/bin/env bash
# Every rule trips on its traces in traces/mistakes/, and not on the same traces cured.
set -euo pipefail
root=$(dirname "$0")/../..
program=$1/is31sim
status=0

fail() {
    echo "$*" >&2
    status=1
}

rules=$(grep -oE '"[a-z0-9]+(-[a-z0-9]+)*",' "$root/sim/diagnosis/rules.c" | tr -d '",')
for rule in $rules; do
    grep -q "^| .$rule. |" "$root/docs/checks.md" || fail "docs/checks.md lacks $rule"
    for trace in "$root/traces/mistakes/$rule".*trace; do
        found=$("$program" check "$trace" || true)
        [[ $found == *"[$rule]"* ]] || fail "$trace does not trip $rule"
        found=$(sed '/# wrong$/d; s/^# cure: //' "$trace" | "$program" check - || true)
        [[ $found == *transfers* && $found != *"[$rule]"* ]] || fail "$trace, cured, gives: $found"
    done
done
exit "$status"
