#!/bin/sh
# Lights one LED, and then prints "tick" once per second until it is stopped.
# shellcheck source=tests/frontends/firmware/linux/programs/chip_functions.sh
. "${0%/*}/chip_functions.sh"

light_one_led
while true; do
    echo tick
    sleep 1
done
