#!/usr/bin/env bash
# run_every_text_command.sh OTHER_INPUT FILE...
# Runs each of is31sim's commands that print text on each file, with all output on standard output.
# `diff` compares the file with OTHER_INPUT. A command may reject the file, but this script fails if
# one crashes.
set -euo pipefail
other=$1
shift

run() {
    is31sim "$@" 2>&1 || (($? <= 2))
}

for file in "$@"; do
    for command in replay check decode; do
        run "$command" "$file"
        run "$command" --json "$file"
    done
    run why "$file"
    run why "$file" "$file" # The file's name is also tried as an LED's name.
    run waves -o - "$file"
    run view --terminal "$file"
    run diff "$file" "$other"
done
