#!/usr/bin/env bash
# statuses_with_little_memory.sh ARGUMENT...
# Runs is31sim with the arguments under memory limits from 14 to 62 MiB, and prints each exit
# status that occurs, once. The status 127 is left out, because it means that the limit was too
# low for the system to load is31sim or its helper program at all.
set -uo pipefail

for mib in $(seq 14 3 62); do
    (
        ulimit -v $((mib * 1024))
        is31sim --version >/dev/null 2>&1 || exit 127
        is31sim "$@" >/dev/null 2>&1
    )
    echo $?
done | sort -u | grep -vx 127
