"""A replacement for the parts of RPi.GPIO that Adafruit's Blinka uses, for `is31sim run`.

The real module works only on a Raspberry Pi, and Blinka's `import board` fails without it. This
one drives the simulated /dev/gpiochip0.
"""
from __future__ import annotations

import fcntl
import importlib
import os
import struct
import sys
from typing import NoReturn

# The ioctl numbers and structures of version 1 of the interface in <linux/gpio.h>.
GET_CHIP_INFO, GET_LINE_HANDLE = 0x8044B401, 0xC16CB403
GET_VALUES, SET_VALUES = 0xC040B408, 0xC040B409
CHIP_INFO = struct.Struct("32s32sI")
HANDLE_REQUEST = struct.Struct("I252xI64s32sIi")


def open_chip() -> int:
    """Open the simulated /dev/gpiochip0. A real one is rejected, so that no real pin is driven."""
    if os.path.exists("/dev/gpiochip0"):
        chip = os.open("/dev/gpiochip0", os.O_RDWR)
        _, label, _ = CHIP_INFO.unpack(fcntl.ioctl(chip, GET_CHIP_INFO, bytes(CHIP_INFO.size)))
        if label.rstrip(b"\0") == b"is31sim":
            return chip
        os.close(chip)
    raise RuntimeError("is31sim: no GPIOs are simulated; add --sdb or --intb with a GPIO number")


class Gpio:
    """Replaces the RPi.GPIO module.

    The direction and pull constants are the kernel's GPIOHANDLE_REQUEST_* flags, so that they can
    be passed straight to the ioctl.
    """

    BCM = 11
    LOW, HIGH = 0, 1
    IN, OUT = 0x01, 0x02
    PUD_OFF, PUD_UP, PUD_DOWN = 0x00, 0x20, 0x40

    def __init__(self) -> None:
        self.handles: dict[int, int] = {}
        self.outputs: dict[int, bytes] = {}  # each GPIO's last output value, which setup() restores

    def setmode(self, mode: int) -> None:
        if mode != self.BCM:
            raise ValueError("is31sim: only BCM pin numbering is simulated; use setmode(GPIO.BCM)")

    def setwarnings(self, wanted: bool) -> None:
        """Do nothing, because this module never issues warnings."""

    def setup(self, number: int, direction: int, pull_up_down: int = PUD_OFF) -> None:
        self.cleanup(number)
        flags = direction | pull_up_down
        output = self.outputs.get(number, b"")
        request = bytearray(HANDLE_REQUEST.pack(number, flags, output, b"RPi.GPIO", 1, -1))
        chip = open_chip()
        try:
            fcntl.ioctl(chip, GET_LINE_HANDLE, request)
        finally:
            os.close(chip)
        self.handles[number] = HANDLE_REQUEST.unpack(request)[-1]

    def cleanup(self, number: int | None = None) -> None:
        for held in [held for held in self.handles if number in (None, held)]:
            os.close(self.handles.pop(held))

    def output(self, number: int, value: int) -> None:
        self.outputs[number] = bytes([bool(value)]) + bytes(63)
        fcntl.ioctl(self.handles[number], SET_VALUES, self.outputs[number])

    def input(self, number: int) -> int:
        return fcntl.ioctl(self.handles[number], GET_VALUES, bytes(64))[0]

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"is31sim: RPi.GPIO.{name} is not simulated; use the gpiod module")


def import_real_module() -> None:
    """Import RPi again without this file on the path.

    A program that does not use Blinka then gets the real module, or the usual ImportError.
    """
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
    import_real_module()
