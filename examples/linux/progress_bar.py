#!/usr/bin/python3
"""Draws a progress bar that fills an Adafruit 16x9 matrix from left to right in one minute.

It runs on a Raspberry Pi, or in the simulator:

    is31sim run --board adafruit-16x9 --strict -- /usr/bin/python3 progress_bar.py
"""
import time

from smbus2 import SMBus

ADDRESS, WIDTH, HEIGHT = 0x74, 16, 9
PAGE, FUNCTIONS, SHUTDOWN, PWM = 0xFD, 0x0B, 0x0A, 0x24
STEPS, SECONDS = 1200, 60


def draw(bus: SMBus, share: float) -> None:
    row = [round(255 * min(max(share * WIDTH - x, 0), 1)) for x in range(WIDTH)]
    for y in range(HEIGHT):
        bus.write_i2c_block_data(ADDRESS, PWM + WIDTH * y, row)


def main() -> None:
    with SMBus(1) as bus:
        bus.write_byte_data(ADDRESS, PAGE, 0)
        bus.write_i2c_block_data(ADDRESS, 0, [0xFF] * 18)  # set the on/off bit of every LED
        draw(bus, 0)  # clear the duties before leaving shutdown, because they are random at first
        bus.write_byte_data(ADDRESS, PAGE, FUNCTIONS)
        bus.write_byte_data(ADDRESS, SHUTDOWN, 1)
        bus.write_byte_data(ADDRESS, PAGE, 0)
        start = time.monotonic()
        for step in range(1, STEPS + 1):
            time.sleep(max(start + SECONDS * step / STEPS - time.monotonic(), 0))
            draw(bus, step / STEPS)
        print(f"done in {time.monotonic() - start:.1f} s")


main()
