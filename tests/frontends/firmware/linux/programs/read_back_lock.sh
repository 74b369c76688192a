#!/bin/sh
# Unlocks the chip in one process, and reads the lock register (FEh) back in two others.
# shellcheck source=tests/frontends/firmware/linux/programs/chip_functions.sh
. "${0%/*}/chip_functions.sh"

light_one_led
set_register 0xFE 0xC5
i2cget -y 1 0x50 0xFE
i2ctransfer -y 1 w1@0x50 0xFE r1
sleep 1000
exit 7
