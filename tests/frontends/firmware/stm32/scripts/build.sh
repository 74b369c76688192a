#!/usr/bin/env bash
# Usage: build.sh SERIES OFFSET ARGUMENT...
#
# Cross-compiles test firmware into f.elf and f.bin in the current folder. SERIES is F0, F1, F3, F4
# or L4. OFFSET is the space to leave for a bootloader. The other arguments are compiler flags, and
# the names of source files in ../programs/.
set -euo pipefail
here=$PWD
case $1 in
F0) core=(-mcpu=cortex-m0) ;;
F1) core=(-mcpu=cortex-m3) ;;
*) core=(-mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16) ;;
esac

cd "$(dirname "$0")/../programs"
arm-none-eabi-gcc -mthumb "${core[@]}" "-D$1" -O1 -Wall -Wextra -Werror -ffreestanding -nostdlib \
    "-Wl,--defsym=OFFSET=$2" -T link.ld -o "$here/f.elf" start.c "${@:3}"
arm-none-eabi-objcopy -O binary "$here/f.elf" "$here/f.bin"
