#!/usr/bin/env python3
"""Prints demo.trace: a rainbow wave sent by PWM, then auto breath with no more traffic."""
import colorsys
import math

COLUMNS, ROWS = 16, 4  # RGB pixels: red, green and blue on three successive SW lines
FRAME_MS, FRAMES = 40, 100


def page(number: int) -> str:
    return f"w2@0x50 0xFE 0xC5\nw2@0x50 0xFD {number}"


def wave(frame: int) -> list[int]:
    seconds = frame * FRAME_MS / 1000
    envelope = min(1.0, (frame + 1) / 10, (FRAMES - 1 - frame) / 12)
    duties = [0] * (3 * COLUMNS * ROWS)
    for y in range(ROWS):
        for x in range(COLUMNS):
            crest = 1.5 + 1.5 * math.sin(x * 0.45 - seconds * 4)
            value = envelope * (0.12 + 0.88 * math.exp(-((y - crest) ** 2) / 1.6))
            colour = colorsys.hsv_to_rgb((x / COLUMNS - seconds / 4) % 1, 1, value)
            for channel, level in enumerate(colour):
                duties[(3 * y + channel) * COLUMNS + x] = round(255 * level**2)
    return duties


def main() -> None:
    print("# Made by make_demo.py.\nboard is31fl3733-rgb\n\n# Every LED on, full current, awake.")
    print(f"{page(0)}\nw25@0x50 0x00 0xFF=\n{page(3)}\nw3@0x50 0x00 0x01 0xFF\nexpect dark")
    print(f"\n# A rainbow wave, as 25 pictures a second.\n{page(1)}")
    for frame in range(FRAMES):
        print(f"at {(frame + 1) * FRAME_MS}ms\nw193@0x50 0", *wave(frame))
    print(f"\n# Auto breath: red on the left, blue on the right, and green in the middle.\n{page(2)}")
    for y in range(ROWS):
        for channel, (first, count) in enumerate([(0, 9), (4, 8), (7, 9)]):
            register = (3 * y + channel) * COLUMNS + first
            print(f"w{count + 1}@0x50 0x{register:02X} {channel + 1}=")
    print(page(3))
    print("w5@0x50 0x02 0x42 0x42 0x00 0  # ABM-1: 0.84 s up and down, 0.21 s holds, endless")
    print("w5@0x50 0x06 0x42 0x46 0x30 0  # ABM-2: starts with 0.84 s of darkness")
    print("w5@0x50 0x0A 0x62 0x42 0x00 0  # ABM-3: rises for 1.68 s")
    print("w2@0x50 0x00 0x03              # B_EN\nw2@0x50 0x0E 0x00              # latch, and start")
    print("wait 900ms\nexpect pixel 0,0 255 0 0\nwait 4s")


main()
