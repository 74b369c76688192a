#!/usr/bin/env bash
# compare_with_manual.sh SOURCE: fails unless the assumptions that have an experiment are exactly
# those that, according to the last column of docs/assumptions.md, `verify` can settle.
set -euo pipefail
root=$1
basename -s .trace "$root"/frontends/hardware/experiments/*/*.trace | sort -u >files
awk -F'|' '/^\| `/ && $(NF - 1) !~ /^ No/ { print $2 }' "$root/docs/assumptions.md" |
    grep -o '[a-z0-9-]*' | sort | diff - files >&2
