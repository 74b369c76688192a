#!/usr/bin/env bash
# check_board_files.sh INPUT
# For each built-in board, checks that the file printed by `is31sim boards NAME` renders INPUT
# exactly as the built-in board itself does.
set -euo pipefail

names=$(is31sim boards | cut -d ' ' -f 1)
for name in $names; do
    is31sim boards "$name" >board.json
    is31sim render "$1" --board board.json --size 99x99 -o from-file.png
    is31sim render "$1" --board "$name" --size 99x99 -o built-in.png
    cmp from-file.png built-in.png
done
