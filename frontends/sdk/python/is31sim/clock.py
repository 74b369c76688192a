"""Replacements for the `time` module's sleeps and clocks that use the board's simulated time."""
from __future__ import annotations

import sys
import time
from collections.abc import Callable

from .wiring import READ_SECONDS, current, wirings

EPOCH_NS = 1_767_225_600 * 10**9  # time.time() starts at 2026-01-01, as it does in `is31sim run`
TICKS_PERIOD = 1 << 30  # MicroPython's tick counters wrap round at this value


def keeps_real_time(module: str) -> bool:
    """Return True if a module must keep the real clocks.

    The standard library needs them to wait for processes and sockets, and pytest to time its tests.
    """
    package = module.partition(".")[0]
    return package in sys.stdlib_module_names or package.lstrip("_").startswith(
        ("pytest", "pluggy", "is31sim")
    )


def now_ns() -> int:
    board = current().board
    board.advance(READ_SECONDS)
    return round(board.now * 1e9)


def sleep(seconds: float) -> None:
    current().sleepers.sleep(seconds)


def simulated(name: str, function: Callable[..., object]) -> Callable[..., object]:
    """Return a replacement for `time.<name>` that calls `function` while a board is in use.

    At other times it calls the real function, because a driver may keep a reference to the
    replacement after the test has ended.
    """
    real = getattr(time, name)

    def choose(*arguments: object) -> object:
        caller = sys._getframe(1).f_globals.get("__name__", "")
        if not wirings or keeps_real_time(caller):
            return real(*arguments)
        return function(*arguments)

    return choose


def ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + TICKS_PERIOD // 2) % TICKS_PERIOD - TICKS_PERIOD // 2


CLOCKS = {
    "sleep": simulated("sleep", sleep),
    "monotonic": simulated("monotonic", lambda: now_ns() / 1e9),
    "monotonic_ns": simulated("monotonic_ns", now_ns),
    "perf_counter": simulated("perf_counter", lambda: now_ns() / 1e9),
    "perf_counter_ns": simulated("perf_counter_ns", now_ns),
    "time": simulated("time", lambda: (EPOCH_NS + now_ns()) / 1e9),
    "time_ns": simulated("time_ns", lambda: EPOCH_NS + now_ns()),
}

MICROPYTHON_CLOCKS: dict[str, Callable[..., object]] = {
    "sleep_ms": lambda ms: sleep(max(ms, 0) / 1e3),
    "sleep_us": lambda us: sleep(max(us, 0) / 1e6),
    "ticks_ms": lambda: now_ns() // 10**6 % TICKS_PERIOD,
    "ticks_us": lambda: now_ns() // 10**3 % TICKS_PERIOD,
    "ticks_add": lambda ticks, delta: (ticks + delta) % TICKS_PERIOD,
    "ticks_diff": ticks_diff,
}
