#!/usr/bin/env python3
"""Generates the example animation flame.gif in the current folder.

It needs ImageMagick's `convert`.
"""
import math
import subprocess

WIDTH, HEIGHT, FRAMES = 64, 36, 24


def heat(frame: int, x: int, y: int) -> float:
    """Return the flame's heat at one point of one GIF frame.

    The flame narrows towards its tip, where it also sways most. It repeats after FRAMES frames.
    """
    phase = 2 * math.pi * frame / FRAMES
    rise = 1 - y / HEIGHT
    middle = WIDTH / 2 + 9 * rise * math.sin(phase - 4 * rise) + 3 * rise * math.sin(3 * phase)
    half_width = 3 + 15 * (1 - rise) ** 0.8
    length = 0.95 + 0.2 * math.sin(2 * phase)
    return 1.3 * math.exp(-(((x - middle) / half_width) ** 2)) * max(0, 1 - (rise / length) ** 2)


def colour(level: float) -> list[int]:
    return [round(255 * min(1, share)) for share in (2 * level, 1.1 * level**1.5, 0.5 * level**4)]


def ppm(frame: int) -> bytes:
    levels = (heat(frame, x, y) for y in range(HEIGHT) for x in range(WIDTH))
    return b"P6 %d %d 255\n" % (WIDTH, HEIGHT) + bytes(v for level in levels for v in colour(level))


subprocess.run(
    ["convert", "ppm:-", "+dither", "-colors", "64", "-set", "delay", "4",
     "-loop", "0", "flame.gif"],
    input=b"".join(map(ppm, range(FRAMES))),
    check=True,
)
