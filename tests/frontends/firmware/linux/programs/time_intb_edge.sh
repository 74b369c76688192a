#!/bin/sh
# Prints the time of the falling edge of INTB (GPIO 17) at the end of a breath. It then prints the
# level of INTB before and after reading the interrupt status register.
# shellcheck source=tests/frontends/firmware/linux/programs/chip_functions.sh
. "${0%/*}/chip_functions.sh"

breathe_once
gpiomon -n 1 -F '%e %s.%n' gpiochip0 17
gpioget 0 17
i2cget -y 1 0x50 0xF1
gpioget 0 17
