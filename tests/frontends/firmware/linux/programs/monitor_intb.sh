#!/bin/sh
# Starts a breath once gpiomon is watching INTB (GPIO 17), and waits for gpiomon to see the edge.
# shellcheck source=tests/frontends/firmware/linux/programs/chip_functions.sh
. "${0%/*}/chip_functions.sh"

gpiomon -n 1 -f -F edge gpiochip0 17 &
until gpioinfo | grep -q gpiomon; do :; done
breathe_once
wait
