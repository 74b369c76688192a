#!/bin/sh
# Lights one LED and waits. On SIGINT it sets the duty to 9, and exits with status 5.
# shellcheck source=tests/frontends/firmware/linux/programs/chip_functions.sh
. "${0%/*}/chip_functions.sh"

light_one_led
trap 'set_register 0 9; exit 5' INT
touch ready
while true; do sleep 1; done
