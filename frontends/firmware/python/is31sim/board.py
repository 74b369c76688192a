"""A simulated board: what a test gives to its driver, and then looks at."""
from __future__ import annotations

import ctypes
import os
import tempfile
from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

from . import busio, machine, smbus
from .handle import Handle
from .native import ALL_CHIPS, PIN_SDB, FindingStruct, LightStruct, PixelStruct
from .native import PlacedPixelStruct, Text, library
from .svg import draw_svg

# A duty from 0 to 255, or those of red, green and blue.
Pixel = int | tuple[int, int, int]
Severity = Literal["error", "warning", "note"]

SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")
FAULTS = {None: 0, "open": 1, "short": 2}
HISTORY_BYTES = 256 << 20
LONGEST_SECONDS = 100 * 365.25 * 86400


class Light(NamedTuple):
    duty: int  # on-time in 256ths of the LED's slot; 0 if no current flows
    current_ma: float  # the mean over a scan


class Finding(NamedTuple):
    rule: str
    severity: Severity
    message: str
    effect: str
    fix: str
    address: int
    transfer: int  # the first that tripped it, from 1
    time: float
    times: int
    cause: str | None  # the rule of the finding that this one follows from


class SnapshotError(AssertionError):
    """The run differs from its snapshot, or the snapshot is missing or damaged."""


def duties_of(pixel: PixelStruct) -> Pixel:
    red, green, blue = (int(channel.duty) for channel in pixel.channels)
    return red if pixel.channel_count == 1 else (red, green, blue)


def as_byte(value: int, what: str) -> int:
    """ctypes would silently keep only the low bits."""
    if not 0 <= value <= 0xFF:
        raise ValueError(f"{what} is from 0 to 255, not {value}")
    return value


def as_list(words: str | Iterable[str]) -> list[str]:
    return [words] if isinstance(words, str) else list(words)


class Board:
    """`name` is a built-in board, a board file or a QMK keyboard's folder. Each of `chips` is like
    "is31fl3733@0x50,rext=20k". With `noise` off, a 3731's RAM starts as zeros.

    Time is simulated. It passes only in transfers and in `advance`.
    """

    def __init__(
        self,
        name: str | os.PathLike[str] | None = None,
        *,
        chips: str | Iterable[str] = (),
        noise: bool = True,
    ) -> None:
        descriptions = as_list(chips)
        if name is None and not descriptions:
            raise ValueError('name a board, or give chips such as ["is31fl3733@0x50"]')
        self._handle = Handle()
        if name is not None:
            self._handle.call("load_board", os.fsencode(name))
        for description in descriptions:
            self._handle.call("add_chip", description.encode())
        if not noise:
            self._handle.call("set_power_on", False, 0)
        self._handle.call("keep_history", HISTORY_BYTES, 2**64 - 1)

    def close(self) -> None:
        """Ends a recording or a window. Nothing needs it otherwise."""
        if self._handle.is_in_handler:
            raise RuntimeError("an interrupt handler may not close its board")
        if self._handle.release() is False:
            raise OSError("the recording could not be written")

    def __enter__(self) -> Board:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    # ---- Buses. There is one real bus, at the speed of the last that was made.

    def smbus(self, frequency: int = smbus.USUAL_HZ) -> smbus.SMBus:
        """As smbus2.SMBus."""
        return smbus.SMBus(self._handle, frequency)

    def busio(self, frequency: int = busio.USUAL_HZ) -> busio.I2C:
        """As CircuitPython's busio.I2C."""
        return busio.I2C(self._handle, frequency)

    def machine(self, freq: int = machine.USUAL_HZ) -> machine.I2C:
        """As MicroPython's machine.I2C."""
        return machine.I2C(self._handle, freq)

    # ---- Time, pins and faults.

    @property
    def now(self) -> float:
        """In seconds from power-on."""
        return self._handle.now_ns() / 1e9

    def advance(self, seconds: float) -> None:
        if not 0 <= seconds <= LONGEST_SECONDS:
            raise ValueError(f"time moves on by 0 s to 100 years, not by {seconds} s")
        self._handle.check(library.is31sim_advance(self._handle.pointer, round(seconds * 1e9)))

    def set_sdb(self, level: bool, address: int = ALL_CHIPS) -> None:
        """SDB starts high. Low is hardware shutdown."""
        self._handle.call("set_pin", as_byte(address, "an address"), PIN_SDB, level)

    def intb(self, address: int = ALL_CHIPS) -> bool:
        """INTB is active low. With no address, all chips' pins are wired together."""
        level = ctypes.c_bool()
        self._handle.call("get_intb", as_byte(address, "an address"), ctypes.byref(level))
        return level.value

    def on_interrupt(self, handler: Callable[[int, bool], object]) -> None:
        """The handler gets the address and the level at each edge of INTB. It may use the bus."""
        self._handle.on_interrupt(handler)

    def power_cycle(self) -> None:
        self._handle.call("power_cycle")

    def set_fault(self, led: str, fault: Literal["open", "short"] | None) -> None:
        if fault not in FAULTS:
            raise ValueError(f'a fault is "open", "short" or None, not {fault!r}')
        self._handle.call("set_fault", led.encode(), FAULTS[fault])

    def inject_nack(self, after: int = 0, count: int = 1) -> None:
        """Of the bytes sent from now on, addresses included, `after` pass and `count` do not."""
        if not (0 <= after < 1 << 32 and 0 <= count < 1 << 32):
            raise ValueError("a number of bytes is not negative, and is under 2**32")
        self._handle.call("inject_nack", after, count)

    # ---- Looking, which changes nothing.

    def led(self, name: str) -> Light:
        """By the datasheet's name: "SW1-CS1" or "C1-1", or "0x50:SW1-CS1" among several chips."""
        light = LightStruct()
        self._handle.call("get_led", name.encode(), ctypes.byref(light))
        return Light(light.duty, light.current_ma)

    def pixel(self, x: int, y: int) -> Pixel:
        pixel = PixelStruct()
        self._handle.call("get_pixel", x, y, ctypes.byref(pixel))
        return duties_of(pixel)

    def picture(self) -> dict[tuple[int, int], Pixel]:
        """Every pixel, by its x and y."""
        return {(one.x, one.y): duties_of(one.light) for one in self._placed_pixels()}

    def peek(self, address: int, page: int, register: int) -> int:
        """Any register, write-only ones too, with none of the effects of a read."""
        value = ctypes.c_uint8()
        place = [as_byte(one, "an address, page or register") for one in (address, page, register)]
        self._handle.call("peek", *place, ctypes.byref(value))
        return value.value

    def _placed_pixels(self) -> list[PlacedPixelStruct]:
        count = ctypes.c_size_t()
        self._handle.call("get_picture", None, 0, ctypes.byref(count))
        pixels = (PlacedPixelStruct * count.value)()
        self._handle.call("get_picture", pixels, count, ctypes.byref(count))
        return list(pixels)

    def __str__(self) -> str:
        return self._handle.text("get_text", Text.PICTURE)

    def _repr_svg_(self) -> str:
        """What a notebook shows."""
        return draw_svg(self._placed_pixels())

    # ---- The verdict.

    def findings(self) -> list[Finding]:
        """What `is31sim check` would say of the run so far, errors first."""
        count = ctypes.c_size_t()
        self._handle.call("check", ctypes.byref(count))
        return [self._finding(index) for index in range(count.value)]

    def _finding(self, index: int) -> Finding:
        one = FindingStruct()
        self._handle.call("get_finding", index, ctypes.byref(one))
        cause = library.is31sim_finding_cause(self._handle.pointer, index)
        texts = (text.decode(errors="replace") for text in (one.message, one.effect, one.fix))
        message, effect, fix = texts
        return Finding(
            one.rule.decode(), SEVERITIES[one.severity], message, effect, fix, one.address,
            one.transfer, one.time_ns / 1e9, one.count, cause.decode() if cause else None,
        )

    def disable(self, *rules: str) -> None:
        for rule in rules:
            self._handle.call("disable_rules", rule.encode())

    def deny(self, *rules: str) -> None:
        """These rules fail the board, whatever their severity."""
        for rule in rules:
            self._handle.call("deny_rules", rule.encode())

    def fails(self, strict: bool = True) -> bool:
        """Whether there is an error or a denied rule, or if `strict` a warning."""
        self.findings()
        return bool(library.is31sim_fails(self._handle.pointer, strict))

    def report(self, notes: bool = False) -> str:
        """The findings as `is31sim check` prints them."""
        return self._handle.text("get_text", Text.FINDINGS if notes else Text.WARNINGS)

    def why(self, subject: str | tuple[int, int] | None = None) -> str:
        """Explains an LED, a pixel, or the whole picture."""
        if isinstance(subject, tuple):
            return self._handle.text("why_pixel", *subject)
        return self._handle.text("why", None if subject is None else subject.encode())

    def match_snapshot(
        self, path: str | os.PathLike[str], *, update: bool = False, tolerance: str | None = None
    ) -> None:
        """Holds the run so far against a snapshot file, or writes it. `tolerance` is as
        "time=10%"."""
        allowed = None if tolerance is None else tolerance.encode()
        with tempfile.TemporaryFile() as printed:
            stream = library.fdopen(os.dup(printed.fileno()), b"w")
            status = library.is31sim_match_snapshot(
                self._handle.pointer, os.fsencode(path), allowed, update, stream
            )
            library.fclose(stream)
            printed.seek(0)
            if status != 0:
                raise SnapshotError(printed.read().decode(errors="replace"))

    # ---- Companions.

    def record(self, path: str | os.PathLike[str]) -> None:
        """Writes all that happens as a trace, for the commands. Call it before any traffic."""
        if not library.is31sim_is_fresh(self._handle.pointer):
            raise RuntimeError("a recording starts before the board is used")
        self._handle.start_companion("record", os.fsencode(path))

    def show(self) -> None:
        """Opens the live window. It plays what has happened so far, and then holds the board to the
        wall clock's pace. On a terminal, it stays open at the end until it is closed."""
        try:
            self._handle.start_companion("show_from_start")
        except OSError as error:
            needs = "a display, and is31sim on the PATH or in $IS31SIM_PROGRAM"
            raise OSError(error.errno, f"no window could be opened; it needs {needs}") from None
