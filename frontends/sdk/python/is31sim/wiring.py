"""Tracks which board the stand-in modules use, and which of the driver's pins are wired to it."""
from __future__ import annotations

from typing import NamedTuple

from .board import Board
from .sleepers import Sleepers

READ_SECONDS = 10e-6  # reading a pin or a clock takes this long, so that a busy-wait can end


class Wiring(NamedTuple):
    board: Board
    sleepers: Sleepers
    sdb: str | None  # the driver's name or number for the pin that is wired to SDB
    intb: str | None  # the driver's name or number for the pin that is wired to INTB

    def drive(self, pin: str, level: bool) -> None:
        if pin == self.sdb:
            self.board.set_sdb(level)

    def read(self, pin: str, unwired_level: bool) -> bool:
        self.board.advance(READ_SECONDS)
        return self.board.intb() if pin == self.intb else unwired_level


# A stack with one entry for each active `standing_in` block. The last entry is the one in use.
wirings: list[Wiring] = []


def current() -> Wiring:
    if not wirings:
        raise RuntimeError(
            "no simulated board is active; use the bus only inside a test that has the "
            "is31sim_board fixture. If the driver opens its bus when it is imported, import it "
            "inside that test too"
        )
    return wirings[-1]
