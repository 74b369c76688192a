#!/usr/bin/env python3
"""Writes the examples that are computed, and the meter's sound, into the working folder."""
import colorsys
import json
import math
import wave as wav
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path

HERE = Path(__file__).parent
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


def demo() -> None:
    """A rainbow wave sent by PWM, then auto breath with no more traffic."""
    print("board is31fl3733-rgb\n\n# Every LED on, de-ghosting on, full current, awake.")
    print(f"{page(0)}\nw25@0x50 0x00 0xFF=\n{page(3)}")
    print("w3@0x50 0x0F 0x07 0x07\nw3@0x50 0x00 0x01 0xFF\nexpect dark")
    print(f"\n# A rainbow wave, as 25 pictures a second.\n{page(1)}")
    for frame in range(FRAMES):
        print(f"at {(frame + 1) * FRAME_MS}ms\nw193@0x50 0", *wave(frame))
    print("\n# Auto breath: red on the left, blue on the right, and green in the middle.")
    print(page(2))
    for y in range(ROWS):
        for channel, (first, count) in enumerate([(0, 9), (4, 8), (7, 9)]):
            register = (3 * y + channel) * COLUMNS + first
            print(f"w{count + 1}@0x50 0x{register:02X} {channel + 1}=")
    print(page(3))
    print("w5@0x50 0x02 0x42 0x42 0x00 0  # ABM-1: 0.84 s up and down, 0.21 s holds, endless")
    print("w5@0x50 0x06 0x42 0x46 0x30 0  # ABM-2: starts with 0.84 s of darkness")
    print("w5@0x50 0x0A 0x62 0x42 0x00 0  # ABM-3: rises for 1.68 s")
    print("w2@0x50 0x00 0x03              # B_EN")
    print("w2@0x50 0x0E 0x00              # latch, and start")
    print("wait 900ms\nexpect pixel 0,0 255 0 0\nwait 4s")


def keyboard() -> None:
    """A rainbow that sweeps over a keyboard with a ripple, in a loop of three seconds."""
    board = json.loads((HERE / "../../sim/board/builtin/makerdiary-m60.json").read_text())
    keys = [(pixel["at"], pixel["rgb"]) for pixel in board["pixels"] if "rgb" in pixel]
    print("board makerdiary-m60\nspeed 1M")
    print(f"{page(0)}\nw25@0x50 0x00 0xFF=\n{page(1)}")
    for frame in range(75):
        turn = frame / 75
        duties = [0] * 192
        for (x, y), names in keys:
            ripple = 0.5 + 0.5 * math.cos(math.hypot(x - 112, y - 32) / 22 - 4 * math.pi * turn)
            colour = colorsys.hsv_to_rgb(((x + y) / 330 - turn) % 1, 1, 0.35 + 0.65 * ripple)
            for name, level in zip(names, colour):
                row, column = (int(part[2:]) - 1 for part in name.split("-"))
                duties[16 * row + column] = round(255 * level**2)
        print("w193@0x50 0", *duties)
        if frame == 0:
            print(f"{page(3)}\nw3@0x50 0x00 0x01 0xFF\n{page(1)}")
        print(f"at {(frame + 1) * FRAME_MS}ms")


def frame_page(frame: int, duty: Callable[[int, int], float], blinks: bool = False) -> None:
    """One of the 3731's frames. The corners are those that may blink."""
    corners = [1, 0x80] + [0] * 14 + [1, 0x80]
    duties = [round(255 * min(max(duty(x, y), 0), 1)) for y in range(9) for x in range(16)]
    print(f"w2@0x74 0xFD {frame}\nw19@0x74 0x00 0xFF=")
    print("w19@0x74 0x12", " ".join(map(str, corners)) if blinks else "0=")
    print("w145@0x74 0x24", *duties)


def frames() -> None:
    print("# The 3731 plays five rings by itself, fading from each to the next; the corners blink.")
    print("board adafruit-16x9\n")
    for frame in range(8):

        def ring(x: int, y: int) -> float:
            is_corner = x in (0, 15) and y in (0, 8)
            distance = math.hypot(x - 7.5, y - 4) - 0.8 - 1.5 * frame
            return 0 if frame > 4 else 1 if is_corner else math.exp(-2 * distance**2)

        frame_page(frame, ring, blinks=True)
    print("\nw2@0x74 0xFD 0x0B\nw2@0x74 0x0A 0x01       # awake")
    print("w2@0x74 0x05 0x0A       # blink, every 0.54 s")
    print("w3@0x74 0x08 0x22 0x10  # breath: 104 ms in and out")
    print("w3@0x74 0x02 0x05 10    # five frames without end, 110 ms each")
    print("w2@0x74 0x00 0x08       # auto frame play")


def meter() -> None:
    print("# The 3731 as a level meter: the louder the sound at its IN pin, the later the frame.")
    print("board adafruit-16x9\n")
    for frame in range(8):
        frame_page(frame, lambda x, y: (x // 2 <= frame and 1 < y < 7) * ((x + 3) / 18) ** 2)
    print("\nw2@0x74 0xFD 0x0B\nw2@0x74 0x0A 0x01  # awake")
    print("w2@0x74 0x0C 217   # a sample every 10 ms\nw2@0x74 0x00 0x10  # audio frame play")
    print("audio beat.wav\nwait 4s")


def beat() -> bytes:
    """Eight drum beats in four seconds, as 8-bit samples at 4 kHz. They are rectified, as by the
    peak detector of a meter: the chip looks only at single samples below the pin's bias."""
    strengths = [1, 0.45, 0.75, 0.35, 1, 0.45, 0.85, 0.6]
    return bytes(
        round(128 - 127 * strengths[i // 2000] * math.exp(-(i % 2000) / 900)) for i in range(16000)
    )


def main() -> None:
    for example in (demo, keyboard, frames, meter):
        with open(f"{example.__name__}.trace", "w") as out, redirect_stdout(out):
            print("# Made by make_gallery.py.")
            example()
    with wav.open("beat.wav", "wb") as sound:
        sound.setparams((1, 1, 4000, 0, "NONE", ""))
        sound.writeframes(beat())


main()
