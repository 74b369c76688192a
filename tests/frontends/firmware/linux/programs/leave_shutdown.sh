#!/bin/sh
# Takes the chip out of software shutdown, but never draws a picture.
# shellcheck source=tests/frontends/firmware/linux/programs/chip_functions.sh
. "${0%/*}/chip_functions.sh"

select_page 3
set_register 0 1
