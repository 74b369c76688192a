# shellcheck shell=sh
# Functions for the test scripts that drive a 3733 at 0x50 with i2cset.
set -e

# set_register REGISTER VALUE, or set_register REGISTER VALUE... i for a burst
set_register() {
    i2cset -y 1 0x50 "$@"
}

select_page() {
    set_register 0xFE 0xC5
    set_register 0xFD "$1"
}

# Lights SW1-CS1 at duty 200, and leaves page 1 (PWM) selected.
light_one_led() {
    set_register 0 1
    select_page 3
    set_register 0 1 255 i
    select_page 1
    set_register 0 200
}

# Starts one auto breath loop, with an interrupt at its end. It lasts 2 x 128 scans, or 0.418 s.
breathe_once() {
    select_page 3
    set_register 5 1
    set_register 0xF0 4
    set_register 0 3
    set_register 0x0E 0
}
