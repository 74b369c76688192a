#!/usr/bin/env bash
# Usage: build_keyboard.sh MCU [AVR-GCC ARGUMENT...]
# Builds the tests' keyboard firmware as k.elf and k.hex in the current folder.
set -euo pipefail
avr-gcc -mmcu="$1" -Os "${@:2}" -o k.elf "$(dirname "$0")/../programs/keyboard.c"
avr-objcopy -O ihex k.elf k.hex
