"""The fixtures `is31sim_board` and `is31sim_snapshot`, which pytest finds by itself."""
from __future__ import annotations

import re
from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

import pytest

from .board import Board, SnapshotError, as_list
from .stand_ins import modules_replaced, standing_in

UPDATE_OPTION = "--is31sim-update"
UNUSED_HINT = "\nA driver that keeps its bus from test to test must be imported inside each test."


class Settings(NamedTuple):
    """What the marker takes."""

    board: str | None = None
    chips: str | Iterable[str] = ()
    sdb: int | str | None = None
    intb: int | str | None = None
    disable: str | Iterable[str] = ()
    deny: str | Iterable[str] = ()
    fail_on: str = "warning"
    stand_ins: bool = True


BOARD_OF_TEST = pytest.StashKey[tuple[Board, Settings]]()
HAS_PASSED = pytest.StashKey[bool]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(UPDATE_OPTION, action="store_true", help="write is31sim's snapshots anew")
    parser.addini("is31sim_board", "the board of the is31sim_board fixture")
    parser.addini("is31sim_chips", "its chips, such as is31fl3733@0x50", type="args")


def pytest_configure(config: pytest.Config) -> None:
    signature = ", ".join(Settings._fields)
    config.addinivalue_line("markers", f"is31sim({signature}): sets up the is31sim_board fixture")


@pytest.hookimpl(hookwrapper=True)  # type: ignore[misc]
def pytest_make_collect_report(collector: pytest.Collector) -> Iterator[None]:
    """A test file imports its driver, and that its hardware's modules, before any fixture exists.
    Other projects' files are left alone."""
    with ExitStack() as stack:
        if isinstance(collector, pytest.Module) and mentions_is31sim(collector):
            stack.enter_context(modules_replaced())
        yield


def mentions_is31sim(module: pytest.Module) -> bool:
    is_configured = module.config.getini("is31sim_board") or module.config.getini("is31sim_chips")
    return bool(is_configured) or b"is31sim_" in module.path.read_bytes()


def settings_of(request: pytest.FixtureRequest) -> Settings:
    """The test's marker adds to those of its class and its file, and those to the configuration."""
    given: dict[str, Any] = {}
    for marker in reversed(list(request.node.iter_markers("is31sim"))):
        own = dict(zip(Settings._fields, marker.args), **marker.kwargs)
        if "board" in own or "chips" in own:
            given.update(board=None, chips=())
        given.update(own)
    if "board" not in given and "chips" not in given:
        config = request.config
        given.update(board=config.getini("is31sim_board"), chips=config.getini("is31sim_chips"))
    settings = Settings(**given)
    if not settings.board and not settings.chips:
        pytest.fail(
            'name the board, with @pytest.mark.is31sim("adafruit-16x9") or with is31sim_board in '
            "pytest's configuration", pytrace=False,
        )
    if settings.fail_on not in ("warning", "error", "nothing"):
        pytest.fail('fail_on is "warning", "error" or "nothing"', pytrace=False)
    return settings


def is_open(board: Board) -> bool:
    return bool(board._handle.pointer)


def judge(board: Board, settings: Settings) -> None:
    is_judged = is_open(board) and settings.fail_on != "nothing"
    if is_judged and board.fails(strict=settings.fail_on == "warning"):
        is_unused = any(finding.rule == "no-traffic" for finding in board.findings())
        hint = UNUSED_HINT if is_unused else ""
        pytest.fail(f"is31sim found a mistake:\n\n{board.report()}{hint}", pytrace=False)


@pytest.fixture
def is31sim_board(request: pytest.FixtureRequest) -> Iterator[Board]:
    """A simulated board, which a driver's own imports and sleeps reach. Warnings fail the test."""
    settings = settings_of(request)
    board = Board(settings.board or None, chips=settings.chips)
    board.disable(*as_list(settings.disable))
    board.deny(*as_list(settings.deny))
    request.node.stash[BOARD_OF_TEST] = board, settings
    # The board is not closed, because drivers clear their displays when Python exits.
    with ExitStack() as stack:
        if settings.stand_ins:
            stack.enter_context(standing_in(board, sdb=settings.sdb, intb=settings.intb))
        yield board
    del request.node.stash[BOARD_OF_TEST]
    # Another fixture may have used the bus since the test, to close its driver.
    if request.node.stash.get(HAS_PASSED, False):
        judge(board, settings)


class Snapshots:
    """Call it to hold the run so far against the test's snapshot. A `name` tells several apart."""

    def __init__(self, board: Board, stem: Path, update: bool) -> None:
        self._board, self._stem, self._update = board, stem, update
        self._names: set[str] = set()

    def __call__(self, name: str = "", *, tolerance: str | None = None) -> None:
        __tracebackhide__ = True
        if name in self._names:
            raise ValueError("a second snapshot in one test needs a name of its own")
        self._names.add(name)
        path = Path(f"{self._stem}{'.' if name else ''}{as_file_name(name)}.snapshot")
        if self._update:
            path.parent.mkdir(parents=True, exist_ok=True)
        try:
            self._board.match_snapshot(path, update=self._update, tolerance=tolerance)
        except SnapshotError as error:
            message = str(error).replace("--update", UPDATE_OPTION)
        else:
            return
        pytest.fail(message, pytrace=False)


def as_file_name(name: str) -> str:
    """No two names give the same, so the cases of a parametrised test keep apart."""
    return re.sub(r"[^\w.\[\]-]", lambda found: f"%{ord(found[0]):02X}", name)


@pytest.fixture
def is31sim_snapshot(request: pytest.FixtureRequest, is31sim_board: Board) -> Snapshots:
    """Compares with snapshots/FILE/TEST.snapshot, beside the test's file."""
    test = as_file_name(request.node.nodeid.partition("::")[2].replace("::", "."))
    stem = request.path.parent / "snapshots" / request.path.stem / test
    return Snapshots(is31sim_board, stem, request.config.getoption(UPDATE_OPTION))


@pytest.hookimpl(trylast=True)  # type: ignore[misc]
def pytest_runtest_call(item: pytest.Item) -> None:
    """The findings fail the test itself, and not its teardown, which would count as an error."""
    if BOARD_OF_TEST in item.stash:
        judge(*item.stash[BOARD_OF_TEST])


@pytest.hookimpl(hookwrapper=True)  # type: ignore[misc]
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report: pytest.TestReport = (yield).get_result()
    if report.when != "call" or BOARD_OF_TEST not in item.stash:
        return
    item.stash[HAS_PASSED] = report.passed
    board, _ = item.stash[BOARD_OF_TEST]
    if report.failed and is_open(board):
        findings = board.report()
        unsaid = "" if findings.strip() in report.longreprtext else findings
        report.sections.append((f"The board at {board.now:.6f} s", f"{board}\n{unsaid}"))
