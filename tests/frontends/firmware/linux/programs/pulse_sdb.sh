#!/bin/sh
# Drives SDB (GPIO 4) high from 1 s to 2 s. At 2 s, gpioget turns the GPIO back into an input.
# shellcheck source=tests/frontends/firmware/linux/programs/chip_functions.sh
. "${0%/*}/chip_functions.sh"

light_one_led
sleep 1
gpioset gpiochip0 4=1
sleep 1
gpioget 0 4
sleep 1
