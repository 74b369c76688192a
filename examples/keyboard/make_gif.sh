#!/usr/bin/env bash
# Usage: make_gif.sh OUT.gif
# Makes the animation in docs/keyboards.md, by typing "hello" and then Fn+Q on the example keyboard.
set -euo pipefail
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
avr-gcc -mmcu=atmega32u4 -Os -o "$work/firmware.elf" "$here/firmware.c"
is31sim avr "$work/firmware.elf" --board "$here/board.json" --at 4s --record "$work/typing.trace" \
    --press 1,6@300ms+150ms --press 0,3@600ms+150ms --press 1,9@900ms+150ms \
    --press 1,9@1.2s+150ms --press 0,9@1.5s+150ms --press 3,7@2.4s+1s --press 0,1@3s+200ms
is31sim render "$work/typing.trace" --from 100ms --to 4s --fps 10 --size 588x252 -o "$1"
