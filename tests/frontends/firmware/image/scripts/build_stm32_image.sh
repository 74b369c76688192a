#!/usr/bin/env bash
# Usage: build_stm32_image.sh OFFSET
# Builds a small STM32 program for image_test.c, linked to start OFFSET bytes into the flash. It
# writes f.elf, f.bin and f.hex in the current folder.
set -euo pipefail
sources=$(dirname "$0")/../../stm32/programs
arm-none-eabi-gcc -mthumb -mcpu=cortex-m3 -DF1 -Os -ffreestanding -nostdlib \
    -Wl,--defsym=OFFSET="$1" -T "$sources/link.ld" -o f.elf "$sources/start.c" "$sources/flash.c"
arm-none-eabi-objcopy -O binary f.elf f.bin
arm-none-eabi-objcopy -O ihex f.elf f.hex
