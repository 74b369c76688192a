"""Sleeps in several threads, on one simulated clock.

The clock may jump to a sleeper's deadline only if nothing else could happen first: no other thread
sleeps until a sooner time, and none is running. A thread that runs on and on would hold the clock
still for ever, so a sleep never takes longer than it would in real time.
"""
from __future__ import annotations

import sys
import threading
from time import monotonic as real_monotonic
from types import FrameType

from .board import Board

LOOK_SECONDS = 0.0005  # of real time, for a thread that has just been woken to show that it runs
ROUNDING_SECONDS = 1e-9


def is_blocked(frame: FrameType | None) -> bool:
    """Whether a thread waits in `threading` for something other than the start of a new thread."""
    if frame is None:
        return True
    names = []
    while frame is not None and frame.f_globals.get("__name__") == "threading":
        names.append(frame.f_code.co_name)
        frame = frame.f_back
    return bool(names) and "start" not in names and not names[0].startswith(("_bootstrap", "run"))


class Sleepers:
    def __init__(self, board: Board) -> None:
        self.board = board
        self.strangers = set(threading.enumerate()) - {threading.current_thread()}
        self.deadlines: dict[threading.Thread, float] = {}
        self.changed = threading.Condition()

    def other_threads(self) -> set[threading.Thread]:
        return set(threading.enumerate()) - self.strangers - {threading.current_thread()}

    def sleep(self, seconds: float) -> None:
        if seconds < 0 or not self.other_threads():
            self.board.advance(seconds)
            return
        with self.changed:
            self.deadlines[threading.current_thread()] = self.board.now + seconds
            self.changed.notify_all()
            try:
                self.wait_for(self.board.now + seconds, real_monotonic() + seconds)
            finally:
                del self.deadlines[threading.current_thread()]

    def wait_for(self, deadline: float, real_deadline: float) -> None:
        was_quiet = False
        while self.board.now < deadline - ROUNDING_SECONDS:
            frames = sys._current_frames()
            awake = self.other_threads() - set(self.deadlines)
            is_quiet = all(is_blocked(frames.get(thread.ident or 0)) for thread in awake)
            may_jump = not awake or (is_quiet and was_quiet) or real_monotonic() >= real_deadline
            if may_jump and deadline <= min(self.deadlines.values()):
                self.board.advance(deadline - self.board.now)
                self.changed.notify_all()
                return
            was_quiet = is_quiet
            self.changed.wait(LOOK_SECONDS)
