#!/bin/sh
# Lights one LED, and creates the file "ran" to show that the script was started.
# shellcheck source=tests/frontends/firmware/linux/programs/chip_functions.sh
. "${0%/*}/chip_functions.sh"

light_one_led
touch ran
