#!/usr/bin/env python3
"""Generates the example traces that are made with `is31sim compose`, and beat.wav, the sound that
meter.trace plays. The files are written to the current folder. is31sim must be on the PATH."""
import colorsys
import math
import struct
import subprocess
import tempfile
import wave as wav
import zlib
from collections.abc import Callable
from pathlib import Path

Colour = tuple[float, float, float]  # Red, green and blue in sRGB, each from 0 to 1.
# Returns a pixel's colour, given the picture's number and the pixel's x and y.
Painter = Callable[[int, int, int], Colour]


def png(width: int, height: int, rows: bytes) -> bytes:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    chunks = (header, b"IDAT" + zlib.compress(rows), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks))


def compose(options: str, *pictures: str, folder: str = ".") -> str:
    command = ["is31sim", "compose", *options.split(), *pictures, "-o", "-"]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def animate(options: str, count: int, width: int, height: int, paint: Painter) -> str:
    """Paints `count` pictures as PNG files, and returns the trace that `compose` makes of them."""

    def row(number: int, y: int) -> bytes:
        levels = (level for x in range(width) for level in paint(number, x, y))
        return bytes([0, *(round(255 * level) for level in levels)])

    names = [f"{number:02}.png" for number in range(count)]
    with tempfile.TemporaryDirectory() as folder:
        for number, name in enumerate(names):
            rows = b"".join(row(number, y) for y in range(height))
            Path(folder, name).write_bytes(png(width, height, rows))
        return compose(options, *names, folder=folder)


def grey(level: float) -> Colour:
    return (level, level, level)


def demo() -> str:
    def wave(number: int, x: int, y: int) -> Colour:
        seconds = number / 25
        envelope = min(1.0, (number + 1) / 10, (99 - number) / 12)
        crest = 1.5 + 1.5 * math.sin(x * 0.45 - seconds * 4)
        value = envelope * (0.12 + 0.88 * math.exp(-((y - crest) ** 2) / 1.6))
        return colorsys.hsv_to_rgb((x / 16 - seconds / 4) % 1, 1, value)

    breaths = compose(
        """--board is31fl3733-rgb
        --breathe colour=red,leds=0,0..8,3,rise=0.84s,hold=0.21s,fall=0.84s,off=0.21s
        --breathe colour=green,leds=4,0..11,3,rise=0.84s,hold=0.21s,fall=0.84s,off=0.84s,begin=off
        --breathe colour=blue,leds=7,0..15,3,rise=1.68s,hold=0.21s,fall=0.84s,off=0.21s"""
    )
    return (
        "# A rainbow wave that is sent picture by picture, and then auto breath with no traffic.\n"
        + animate("--board is31fl3733-rgb --fps 25", 100, 16, 4, wave)
        + "expect dark\n\n"
        + breaths.replace("board is31fl3733-rgb\n", "")
        + "wait 900ms\nexpect pixel 0,0 255 0 0\nat 9s\n"
    )


def keyboard() -> str:
    def ripple(number: int, x: int, y: int) -> Colour:
        turn = number / 75
        wave = math.cos(math.hypot(x - 22, y - 7) / 4.4 - 4 * math.pi * turn)
        return colorsys.hsv_to_rgb(((x + y) / 66 - turn) % 1, 1, 0.675 + 0.325 * wave)

    title = "# A rainbow sweeps over a keyboard with a ripple, in a loop of three seconds.\n"
    return title + animate(
        "--board makerdiary-m60 --fps 25 --speed 1M", 75, 45, 15, ripple
    )


def breath() -> str:
    return "# Each auto breath mode drives four rows. ABM-3 stays lit when it ends.\n" + compose(
        """--chip is31fl3733@0x50,led=amber --brightness 75.5%
        --breathe leds=SW1..SW4,rise=1.68s,fall=1.68s
        --breathe leds=SW5..SW8,rise=0.21s,hold=0.21s,fall=0.84s,off=0.42s
        --breathe leds=SW9..SW12,rise=0.84s,hold=0.42s,fall=0.42s,off=0.42s,loops=3,end=on,"""
        "interrupt=on"
    )


def frames() -> str:
    def ring(number: int, x: int, y: int) -> Colour:
        distance = math.hypot(x - 7.5, y - 4) - 0.8 - 1.5 * number
        return grey(1 if x in (0, 15) and y in (0, 8) else math.exp(-(distance**2)))

    options = """--board adafruit-16x9 --movie frame=110ms --breathe rise=104ms,fall=104ms
        --blink period=540ms,leds=0,0+15,0+0,8+15,8"""
    return (
        "# The 3731 plays five rings by itself, fading from each to the next; the corners blink.\n"
        + animate(options, 5, 16, 9, ring)
    )


def meter() -> str:
    def bar(number: int, x: int, y: int) -> Colour:
        return grey((x // 2 <= number and 1 < y < 7) * (x + 3) / 18)

    return (
        "# A 3731 as a level meter: a louder sound at its IN pin selects a higher frame.\n"
        + animate("--board adafruit-16x9 --movie frame=11ms", 8, 16, 9, bar)
        + """
# compose has loaded the frames. From here on the sound chooses among them.
w2@0x74 0xFD 0x0B
w2@0x74 0x0C 217   # a sample every 10 ms
w2@0x74 0x00 0x10  # audio frame play
audio beat.wav
wait 4s
"""
    )


def beat() -> bytes:
    """Returns eight drum beats in four seconds, as 8-bit samples at 4 kHz. The signal is a negative
    envelope, like the output of a peak detector, because the 3731 takes only single samples, and
    measures how far each is below the IN pin's bias."""
    strengths = [1, 0.45, 0.75, 0.35, 1, 0.45, 0.85, 0.6]
    return bytes(
        round(128 - 127 * strengths[i // 2000] * math.exp(-(i % 2000) / 900)) for i in range(16000)
    )


def main() -> None:
    for example in (demo, keyboard, breath, frames, meter):
        Path(f"{example.__name__}.trace").write_text("# Made by make_gallery.py.\n" + example())
    with wav.open("beat.wav", "wb") as sound:
        sound.setparams((1, 1, 4000, 0, "NONE", ""))
        sound.writeframes(beat())


main()
