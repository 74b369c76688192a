"""The board that the stand-in modules talk to, and the pins that are wired to it."""
from __future__ import annotations

from typing import NamedTuple

from .board import Board
from .sleepers import Sleepers

READ_SECONDS = 10e-6  # that a look at a pin or a clock takes, so that a busy-wait ends


class Wiring(NamedTuple):
    board: Board
    sleepers: Sleepers
    sdb: str | None  # pins, by the names or numbers that the driver uses
    intb: str | None

    def drive(self, pin: str, level: bool) -> None:
        if pin == self.sdb:
            self.board.set_sdb(level)

    def read(self, pin: str, unwired_level: bool) -> bool:
        self.board.advance(READ_SECONDS)
        return self.board.intb() if pin == self.intb else unwired_level


# The last is in use.
wirings: list[Wiring] = []


def current() -> Wiring:
    if not wirings:
        raise RuntimeError(
            "no board is simulated here; use the bus inside a test that has the is31sim_board "
            "fixture, and import a driver that opens its bus at once inside that test too"
        )
    return wirings[-1]
