#!/usr/bin/python3
"""Uses the auto breath mode of an IS31FL3733 to fade each row in and out in turn.

The chip runs each breath without help, and raises an interrupt at its end. The program then starts
the next row. It runs on a Raspberry Pi with SDB on GPIO4 and INTB on GPIO17, or in the simulator:

    is31sim run --chip is31fl3733@0x50 --sdb 4 --intb 17 --strict -- /usr/bin/python3 breathe.py
"""
import sys
import time

import gpiod  # type: ignore[import]  # Debian's python3-libgpiod, version 1
from smbus2 import SMBus

ADDRESS, SDB_GPIO, INTB_GPIO = 0x50, 4, 17
ROWS, COLUMNS = 12, 16
PAGE, UNLOCK, INTERRUPT_MASK, INTERRUPT_STATUS = 0xFD, 0xFE, 0xF0, 0xF1
ON_OFF_PAGE, MODE_PAGE, FUNCTION_PAGE = 0, 2, 3
PWM_MODE, ABM_1 = 0, 1


def select_page(bus: SMBus, page: int) -> None:
    bus.write_byte_data(ADDRESS, UNLOCK, 0xC5)
    bus.write_byte_data(ADDRESS, PAGE, page)


def set_row_mode(bus: SMBus, row: int, mode: int) -> None:
    select_page(bus, MODE_PAGE)
    bus.write_i2c_block_data(ADDRESS, COLUMNS * row, [mode] * COLUMNS)


def set_up(bus: SMBus) -> None:
    select_page(bus, ON_OFF_PAGE)
    bus.write_i2c_block_data(ADDRESS, 0x00, [0xFF] * 24)
    select_page(bus, FUNCTION_PAGE)
    bus.write_byte_data(ADDRESS, 0x01, 0xFF)  # maximum global current
    bus.write_byte_data(ADDRESS, 0x05, 1)  # breathe once: 0.21 s fade in, 0.21 s fade out
    bus.write_byte_data(ADDRESS, INTERRUPT_MASK, 0x04)  # interrupt at the end of the breath


def start_breath(bus: SMBus, row: int) -> None:
    set_row_mode(bus, row, ABM_1)
    select_page(bus, FUNCTION_PAGE)
    bus.write_byte_data(ADDRESS, 0x00, 0x03)  # set the run bit, and B_EN (auto breath)
    bus.write_byte_data(ADDRESS, 0x0E, 0x00)  # writing the time update register starts the breath


def main() -> None:
    with gpiod.Chip("gpiochip0") as chip, SMBus(1) as bus:
        sdb, intb = chip.get_line(SDB_GPIO), chip.get_line(INTB_GPIO)
        sdb.request("breathe", gpiod.LINE_REQ_DIR_OUT, default_val=1)
        intb.request("breathe", gpiod.LINE_REQ_EV_FALLING_EDGE)
        set_up(bus)
        for row in range(ROWS):
            start_breath(bus, row)
            start = time.monotonic()
            if not intb.event_wait(sec=1):
                sys.exit("the chip raised no interrupt on INTB within 1 s of starting a breath")
            intb.event_read()
            seconds = time.monotonic() - start
            status = bus.read_byte_data(ADDRESS, INTERRUPT_STATUS)  # this read releases INTB
            print(f"row {row + 1} done after {seconds:.2f} s, status {status}")
            set_row_mode(bus, row, PWM_MODE)


main()
