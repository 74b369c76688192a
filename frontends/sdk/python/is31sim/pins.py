"""Stand-ins for MicroPython's machine.Pin and CircuitPython's digitalio.

They let a driver control the simulated SDB pin and read the simulated INTB pin.
"""
from __future__ import annotations

from collections.abc import Callable
from enum import Enum

from .wiring import current


class Pin:
    """Imitates machine.Pin. The constants have the values of MicroPython's RP2040 port."""

    IN, OUT, OPEN_DRAIN = 0, 1, 2
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8

    def __init__(
        self, id: int | str, mode: int = -1, pull: int | None = -1, *, value: object = None
    ) -> None:
        self._wiring = current()
        self._name = str(id)
        self._mode = self.IN
        self._pull: int | None = None
        self._output = False
        self._handler: Callable[[Pin], object] | None = None
        self._trigger = 0
        self._is_watched = False
        self.init(mode, pull, value=value)

    def init(self, mode: int = -1, pull: int | None = -1, *, value: object = None) -> None:
        self._mode = self._mode if mode == -1 else mode
        self._pull = self._pull if pull == -1 else pull
        self.value(self._output if value is None else value)

    def value(self, level: object = None, /) -> int | None:
        if level is None:
            unwired_level = self._pull == self.PULL_UP if self._mode == self.IN else self._output
            return int(self._wiring.read(self._name, unwired_level))
        self._output = bool(level)
        if self._mode != self.IN:
            self._wiring.drive(self._name, self._output)
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    high, low = on, off

    def toggle(self) -> None:
        self.value(not self._output)

    def irq(
        self,
        handler: Callable[[Pin], object] | None = None,
        trigger: int = IRQ_FALLING | IRQ_RISING,
        hard: bool = False,
    ) -> None:
        self._handler, self._trigger = handler, trigger
        if self._name == self._wiring.intb and not self._is_watched:
            self._is_watched = True
            self._wiring.board.on_interrupt(self._on_edge)

    def _on_edge(self, address: int, level: bool) -> None:
        edge = self.IRQ_RISING if level else self.IRQ_FALLING
        if self._handler is not None and self._trigger & edge:
            self._handler(self)


class Direction(Enum):
    INPUT, OUTPUT = 0, 1


class Pull(Enum):
    UP, DOWN = 1, 2


class DriveMode(Enum):
    PUSH_PULL, OPEN_DRAIN = 0, 1


class DigitalInOut:
    """Imitates digitalio.DigitalInOut. A pin is a string, because our `board.D5` is just "D5"."""

    def __init__(self, pin: str) -> None:
        self._pin = Pin(pin)
        self._direction = Direction.INPUT
        self.pull: Pull | None = None

    def deinit(self) -> None:
        self.switch_to_input()

    def __enter__(self) -> DigitalInOut:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def switch_to_output(
        self, value: bool = False, drive_mode: DriveMode = DriveMode.PUSH_PULL
    ) -> None:
        self._direction = Direction.OUTPUT
        self._pin.init(Pin.OUT, value=value)

    def switch_to_input(self, pull: Pull | None = None) -> None:
        self._direction, self.pull = Direction.INPUT, pull
        self._pin.init(Pin.IN)

    @property
    def direction(self) -> Direction:
        return self._direction

    @direction.setter
    def direction(self, direction: Direction) -> None:
        if direction is Direction.OUTPUT:
            self.switch_to_output()
        else:
            self.switch_to_input()

    @property
    def value(self) -> bool:
        self._pin.init(pull=Pin.PULL_UP if self.pull is Pull.UP else None)
        return bool(self._pin.value())

    @value.setter
    def value(self, level: bool) -> None:
        if self._direction is Direction.INPUT:
            raise AttributeError("cannot set the value of an input; call switch_to_output() first")
        self._pin.value(bool(level))
