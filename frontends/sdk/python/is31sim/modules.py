"""Stand-ins for the hardware modules that drivers import, such as smbus2, busio and machine.

They connect a driver to the simulated board that is currently in use.
"""
from __future__ import annotations

import sys
from types import ModuleType
from typing import NoReturn

from . import busio, machine, pins, smbus
from .clock import CLOCKS, MICROPYTHON_CLOCKS
from .handle import Handle
from .wiring import current

# The names of the packages that have opened a bus. Such a package may remember that it has set up
# its chip, so stand_ins.py unloads it after the test.
bus_openers: set[str] = set()


def open_bus() -> Handle:
    """Return the current board's handle, and note which package is opening the bus.

    Call it directly from a bus's constructor, so that the driver is two stack frames up.
    """
    bus_openers.add(sys._getframe(2).f_globals.get("__name__", "").partition(".")[0])
    return current().board._handle


class SMBus(smbus.SMBus):
    def __init__(self, bus: int | str | None = None, force: bool = False) -> None:
        super().__init__(open_bus(), is_open=bus is not None)


class ClassicSMBus(smbus.ClassicSMBus):
    def __init__(self, bus: int = -1) -> None:
        super().__init__(open_bus(), is_open=bus != -1)


class BusioI2C(busio.I2C):
    def __init__(
        self, scl: object, sda: object, *, frequency: int = busio.DEFAULT_HZ, timeout: int = 255
    ) -> None:
        super().__init__(open_bus(), frequency)


class MachineI2C(machine.I2C):
    def __init__(
        self, id: object = -1, scl: object = None, sda: object = None, *,
        freq: int = machine.DEFAULT_HZ, timeout: int = 0,
    ) -> None:
        super().__init__(open_bus(), freq)


class SPI:
    """A placeholder, because some drivers import busio.SPI just for their type annotations."""

    def __init__(self, *arguments: object, **keywords: object) -> None:
        raise NotImplementedError("is31sim does not simulate SPI; only I2C is available")


def default_bus() -> busio.I2C:
    return busio.I2C(open_bus())


def pin_named(name: str) -> str:
    if not name[0].isupper():
        raise AttributeError(f"is31sim's simulated `board` module does not provide {name}")
    return name


def unchanged(value: object) -> object:
    return value


def make(name: str, **members: object) -> ModuleType:
    def refuse(member: str) -> NoReturn:
        raise AttributeError(f"is31sim's simulated `{name}` module does not provide {member}")

    module = ModuleType(name)
    members.setdefault("__getattr__", refuse)
    vars(module).update(members)
    return module


MODULES = {module.__name__: module for module in (
    make("smbus", SMBus=ClassicSMBus),
    make("smbus2", SMBus=SMBus, i2c_msg=smbus.i2c_msg),
    make("busio", I2C=BusioI2C, SPI=SPI),
    make("board", I2C=default_bus, STEMMA_I2C=default_bus, SCL="SCL", SDA="SDA",
         __getattr__=pin_named),
    make("digitalio", DigitalInOut=pins.DigitalInOut, Direction=pins.Direction, Pull=pins.Pull,
         DriveMode=pins.DriveMode),
    make("machine", I2C=MachineI2C, SoftI2C=MachineI2C, Pin=pins.Pin),
    make("micropython", const=unchanged, native=unchanged),
    make("utime", **CLOCKS, **MICROPYTHON_CLOCKS),
)}
