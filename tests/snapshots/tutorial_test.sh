#!/usr/bin/env bash
# Runs the commands of docs/snapshots.md, which are the lines that begin with "$ ". Each must print
# the lines that the page shows under it, where "..." stands for lines that are left out.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
PATH=$(realpath "$1"):/usr/bin:$PATH
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
ln -s "$root/examples" examples

commands=0
status=0
command=''
while IFS= read -r line; do
    if [[ $line == '$ echo $?' ]]; then
        output=$status
        status=0
    elif [[ $line == '$ '* ]]; then
        ((status == 0)) || { echo "'$command' gave the status $status: $output" >&2 && exit 1; }
        command=${line#'$ '}
        output=$(bash -c "$command" 2>&1 </dev/null) || status=$?
        commands=$((commands + 1))
    elif [[ $line == '```'* ]]; then
        command=''
    elif [[ -n $command && $line != '...' ]] && ! grep -qxF -- "$line" <<<"$output"; then
        printf "'%s' does not print '%s', but:\n%s\n" "$command" "$line" "$output" >&2
        exit 1
    fi
done <"$root/docs/snapshots.md"
((commands >= 5 && status == 0))
