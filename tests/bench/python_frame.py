"""Measures the Python module's microseconds per picture: 192 duties, then 16.7 ms of simulation."""
import importlib
import time

FRAMES = 20000

board = importlib.import_module("is31sim").Board("is31fl3733")
bus = board.smbus()
for page, values in ((0, [0xFF] * 24), (3, [1, 0xFF]), (1, [])):
    bus.write_byte_data(0x50, 0xFE, 0xC5)
    bus.write_byte_data(0x50, 0xFD, page)
    bus.write_i2c_block_data(0x50, 0, values)
pictures = [[1 + (7 * led + phase) % 255 for led in range(192)] for phase in range(255)]
start = time.perf_counter()
for frame in range(FRAMES):
    duties = pictures[frame % len(pictures)]
    for first in range(0, 192, 32):
        bus.write_i2c_block_data(0x50, first, duties[first:first + 32])
    board.advance(1 / 60)
taken = time.perf_counter() - start
assert board.pixel(15, 11) == duties[191]
print(taken / FRAMES * 1e6)
