"""What Adafruit's Blinka needs of RPi.GPIO, on the /dev/gpiochip0 of `is31sim run`.

The real module works only on a Raspberry Pi, and Blinka's `import board` stops without it.
"""
from __future__ import annotations

import fcntl
import importlib
import os
import struct
import sys
from typing import NoReturn

# From the first interface of <linux/gpio.h>.
GET_CHIP_INFO, GET_LINE_HANDLE = 0x8044B401, 0xC16CB403
GET_VALUES, SET_VALUES = 0xC040B408, 0xC040B409
CHIP_INFO = struct.Struct("32s32sI")
HANDLE_REQUEST = struct.Struct("I252xI64s32sIi")


def open_chip() -> int:
    """The system's own chip is refused, so that a test drives no real pin."""
    if os.path.exists("/dev/gpiochip0"):
        chip = os.open("/dev/gpiochip0", os.O_RDWR)
        _, label, _ = CHIP_INFO.unpack(fcntl.ioctl(chip, GET_CHIP_INFO, bytes(CHIP_INFO.size)))
        if label.rstrip(b"\0") == b"is31sim":
            return chip
        os.close(chip)
    raise RuntimeError("is31sim: there are no pins; give --sdb LINE or --intb LINE")


class Gpio:
    """The constants are the flags of a line request."""

    BCM = 11
    LOW, HIGH = 0, 1
    IN, OUT = 0x01, 0x02
    PUD_OFF, PUD_UP, PUD_DOWN = 0x00, 0x20, 0x40

    def __init__(self) -> None:
        self.handles: dict[int, int] = {}
        self.outputs: dict[int, bytes] = {}  # which another setup keeps

    def setmode(self, mode: int) -> None:
        if mode != self.BCM:
            raise ValueError("is31sim: pins have their BCM numbers")

    def setwarnings(self, wanted: bool) -> None:
        """There are none to give."""

    def setup(self, line: int, direction: int, pull_up_down: int = PUD_OFF) -> None:
        self.cleanup(line)
        flags = direction | pull_up_down
        output = self.outputs.get(line, b"")
        request = bytearray(HANDLE_REQUEST.pack(line, flags, output, b"RPi.GPIO", 1, -1))
        chip = open_chip()
        try:
            fcntl.ioctl(chip, GET_LINE_HANDLE, request)
        finally:
            os.close(chip)
        self.handles[line] = HANDLE_REQUEST.unpack(request)[-1]

    def cleanup(self, line: int | None = None) -> None:
        for held in [held for held in self.handles if line in (None, held)]:
            os.close(self.handles.pop(held))

    def output(self, line: int, value: int) -> None:
        self.outputs[line] = bytes([bool(value)]) + bytes(63)
        fcntl.ioctl(self.handles[line], SET_VALUES, self.outputs[line])

    def input(self, line: int) -> int:
        return fcntl.ioctl(self.handles[line], GET_VALUES, bytes(64))[0]

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"is31sim: RPi.GPIO.{name} is not simulated; use gpiod")


def step_aside() -> None:
    """Any other importer gets what it would get without this file."""
    path = sys.path[:]
    sys.path[:] = [folder for folder in path if folder != os.path.dirname(__file__)]
    del sys.modules[__name__]
    try:
        importlib.import_module(__name__)
    finally:
        sys.path[:] = path


if "adafruit_blinka" in sys.modules:
    GPIO = sys.modules["RPi.GPIO"] = Gpio()  # type: ignore[assignment]
else:
    step_aside()
