"""The modules that a driver imports to reach its hardware, made to reach the simulated board."""
from __future__ import annotations

import sys
from types import ModuleType
from typing import NoReturn

from . import busio, machine, pins, smbus
from .clock import CLOCKS, MICROPYTHON_CLOCKS
from .handle import Handle
from .wiring import current

# The packages whose code has opened a bus. They may remember that they have set a chip up.
bus_openers: set[str] = set()


def open_bus() -> Handle:
    """For a constructor, whose caller is the driver."""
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
        self, scl: object, sda: object, *, frequency: int = busio.USUAL_HZ, timeout: int = 255
    ) -> None:
        super().__init__(open_bus(), frequency)


class MachineI2C(machine.I2C):
    def __init__(
        self, id: object = -1, scl: object = None, sda: object = None, *,
        freq: int = machine.USUAL_HZ, timeout: int = 0,
    ) -> None:
        super().__init__(open_bus(), freq)


class SPI:
    """Drivers import it for their type annotations."""

    def __init__(self, *arguments: object, **keywords: object) -> None:
        raise NotImplementedError("is31sim simulates no SPI bus")


def default_bus() -> busio.I2C:
    return busio.I2C(open_bus())


def pin_named(name: str) -> str:
    if not name[0].isupper():
        raise AttributeError(f"is31sim's stand-in for `board` has no {name}")
    return name


def unchanged(value: object) -> object:
    return value


def make(name: str, **members: object) -> ModuleType:
    def refuse(member: str) -> NoReturn:
        raise AttributeError(f"is31sim's stand-in for `{name}` has no {member}")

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
