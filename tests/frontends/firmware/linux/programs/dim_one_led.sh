#!/bin/sh
# Lights one LED, dims it a second later, and exits with the status in the first argument.
# shellcheck source=tests/frontends/firmware/linux/programs/chip_functions.sh
. "${0%/*}/chip_functions.sh"

light_one_led
sleep 1
set_register 0 100
exit "$1"
