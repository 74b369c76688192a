"""Lets several threads sleep on one simulated clock.

The clock may jump to a thread's deadline only if nothing else could happen first: no other thread
has an earlier deadline, and none is running. A thread that never blocks would stop the clock for
ever, so the jump is also allowed once the sleep has lasted its full length in real time.
"""
from __future__ import annotations

import sys
import threading
from time import monotonic as real_monotonic
from types import FrameType

from .board import Board

# The real time between two checks of the other threads. It gives a thread that has just been woken
# time to start running.
POLL_SECONDS = 0.0005
ROUNDING_SECONDS = 1e-9
# The functions of the `threading` module in which a thread can wait for another.
WAITING_FUNCTIONS = {"wait", "join", "_wait_for_tstate_lock", "__enter__"}


def is_blocked(frame: FrameType | None) -> bool:
    """Return True if the thread with this stack frame is waiting inside the `threading` module.

    Waiting for a new thread to start does not count, because that wait is about to end. Nor does
    waiting for the sleepers' own lock, because that thread is about to add its deadline.
    """
    if frame is None:
        return True
    names = []
    while frame is not None and frame.f_globals.get("__name__") == "threading":
        names.append(frame.f_code.co_name)
        frame = frame.f_back
    is_about_to_sleep = frame is not None and frame.f_globals.get("__name__") == __name__
    is_waiting = bool(names) and names[0] in WAITING_FUNCTIONS
    return is_waiting and "start" not in names and not is_about_to_sleep


class Sleepers:
    def __init__(self, board: Board) -> None:
        self.board = board
        self.earlier_threads = set(threading.enumerate()) - {threading.current_thread()}
        self.deadlines: dict[threading.Thread, float] = {}
        self.changed = threading.Condition()

    def other_threads(self) -> set[threading.Thread]:
        return set(threading.enumerate()) - self.earlier_threads - {threading.current_thread()}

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
            self.changed.wait(POLL_SECONDS)
