#!/usr/bin/env python3
"""usage: mutate.py COUNT SEED FOLDER TESTS

Mutation testing: measures how well the tests notice bugs. In a copy of the code in FOLDER, this
makes COUNT small breaks, one at a time, such as changing < to <=. For each, it runs the suites
whose names match TESTS, and it lists the breaks that no suite catches. Each of those needs a new
test, unless it changes no behaviour.

Most breaks are caught early, so the cheapest suites run first, and each is built only when its turn
comes. CMAKE_BUILD_PARALLEL_LEVEL limits the number of compilers that run at once."""
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
SKIPPED = 77  # the exit status of a suite that cannot run here
SWAPS = {" < ": " <= ", " <= ": " < ", " > ": " >= ", " >= ": " > ", " == ": " != ", " != ": " == "}
SWAPS |= {" && ": " || ", " || ": " && ", " + ": " - ", " - ": " + ", " >> ": " << "}
SWAPS |= {"true": "false"}
PLACES = re.compile(r'//.*|#include.*|"(?:\\.|[^"\\])*"|'
                    r"\b(0x[0-9A-F]+|\d+)U?\b|" + "|".join(map(re.escape, SWAPS)))


class Break(NamedTuple):
    path: Path
    start: int
    end: int
    text: str


def breaks_in(path: Path) -> list[Break]:
    """Lists the possible breaks in a file: each changes one number or one operator."""
    found = []
    for place in PLACES.finditer(path.read_text()):
        if place[1]:
            value = int(place[1], 0)
            changed = value ^ (value & -value or 1) if "x" in place[1] else value + 1 + value // 8
            found.append(Break(path, *place.span(1), str(changed)))
        elif place[0] in SWAPS:
            found.append(Break(path, *place.span(), SWAPS[place[0]]))
    return found


class Suite(NamedTuple):
    """A test suite. Suites sort by cost, because the most costly field comes first."""
    runs_is31sim: bool  # is31sim takes far longer to build than a suite does.
    seconds: float
    targets: list[str]
    command: list[str]


class Fate(Enum):
    DOES_NOT_BUILD = auto()
    CAUGHT = auto()
    SURVIVED = auto()


def succeeds(folder: Path, *command: str) -> bool:
    return subprocess.run(command, cwd=folder, capture_output=True).returncode in (0, SKIPPED)


def builds(build: Path, targets: list[str]) -> bool:
    return succeeds(build, "cmake", "--build", ".", "--target", *targets)


def copy_source(copy: Path) -> None:
    """Copies the tree without its history and its build folders, which are only at the top."""
    left_out = [path.name for path in ROOT.glob("build*")] + [".git"]
    shutil.copytree(ROOT, copy, ignore=lambda folder, _: left_out if Path(folder) == ROOT else [])
    # The outside captures are not beside the copy.
    shared = subprocess.check_output([ROOT / "tests/support/shared_folder.sh"], text=True)
    os.environ["IS31SIM_SHARED"] = shared.strip()


def configure(copy: Path) -> Path:
    """Returns the build folder."""
    os.environ.setdefault("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
    options = ["-DIS31SIM_TESTS=ON", "-DCMAKE_BUILD_TYPE=Debug", "-DCMAKE_C_FLAGS_DEBUG=-O1 -g1"]
    if shutil.which("ninja"):
        options.append("-GNinja")
    if shutil.which("ccache"):
        options.append("-DCMAKE_C_COMPILER_LAUNCHER=ccache")
        # The copy has another path in each run, which would otherwise defeat the cache.
        os.environ.update(CCACHE_BASEDIR=str(copy), CCACHE_NOHASHDIR="1")
    assert succeeds(copy, "cmake", "-B", "build", *options), "cannot configure the copy"
    return copy / "build"


def timed_suite(build: Path, own_targets: list[str], command: list[str]) -> Suite:
    # A compiled suite that runs commands links tests/support/shell.c, and so contains that name.
    runs_is31sim = not own_targets or b"shell.c" in Path(command[-1]).read_bytes()
    targets = own_targets + (["is31sim"] if runs_is31sim else [])
    assert builds(build, targets), "is31sim does not build, even with no break"
    start = time.monotonic()
    assert succeeds(build, *command), f"this suite fails even with no break: {' '.join(command)}"
    return Suite(runs_is31sim, time.monotonic() - start, targets, command)


def list_suites(build: Path, tests: str) -> dict[str, list[str]]:
    """Maps the name of each enabled suite to its command, which is empty until it is built."""
    listing = subprocess.check_output(["ctest", "--show-only=json-v1", "-R", tests], cwd=build)
    return {test["name"]: test.get("command", []) for test in json.loads(listing)["tests"]
            if {"name": "DISABLED", "value": True} not in test["properties"]}


def targets_of(copy: Path, name: str) -> list[str]:
    """A suite in C has a target, which is named after it. A script has none."""
    return [name.replace("/", "_") + "_test"] if (copy / f"tests/{name}_test.c").exists() else []


def cheapest_first(copy: Path, build: Path, tests: str) -> list[Suite]:
    targets = {name: targets_of(copy, name) for name in list_suites(build, tests)}
    assert targets, f"no suite matches {tests}"
    everything = [target for own in targets.values() for target in own]
    assert not everything or builds(
        build, everything
    ), "the code does not build, even with no break"
    return sorted(timed_suite(build, targets[name], command)
                  for name, command in list_suites(build, tests).items())


def fate_in(build: Path, suites: list[Suite]) -> Fate:
    for suite in suites:
        if not builds(build, suite.targets):
            return Fate.DOES_NOT_BUILD
        cpu_seconds = 2 + int(3 * suite.seconds)  # This limit ends a break that loops for ever.
        if not succeeds(build, "prlimit", f"--cpu={cpu_seconds}", *suite.command):
            return Fate.CAUGHT
    return Fate.SURVIVED


def try_break(one: Break, build: Path, suites: list[Suite]) -> Fate:
    source = one.path.read_text()
    one.path.write_text(source[:one.start] + one.text + source[one.end:])
    fate = fate_in(build, suites)
    one.path.write_text(source)
    return fate


def describe(one: Break, copy: Path) -> str:
    source = one.path.read_text()
    line = source.count("\n", 0, one.start)
    broken = source[:one.start] + one.text + source[one.end:]
    return (f"{one.path.relative_to(copy)}:{line + 1}: {source[one.start:one.end].strip()} became "
            f"{one.text.strip()}\n{broken.splitlines()[line]}")


def shuffled_breaks(folder: Path, seed: int) -> list[Break]:
    breaks = [one for path in sorted(folder.glob("**/*.[ch]")) for one in breaks_in(path)]
    random.Random(seed).shuffle(breaks)
    return breaks


def main() -> int:
    count, seed = map(int, sys.argv[1:3])
    folder, tests = sys.argv[3:]
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch).resolve() / "copy"
        copy_source(copy)
        build = configure(copy)
        suites = cheapest_first(copy, build, tests)
        breaks = shuffled_breaks(copy / folder, seed)
        tried = survived = 0
        while tried < count and breaks:
            one = breaks.pop()
            fate = try_break(one, build, suites)
            tried += fate != Fate.DOES_NOT_BUILD
            if fate == Fate.SURVIVED:
                survived += 1
                print(describe(one, copy), flush=True)
    print(f"{tried - survived} of {tried} breaks were caught")
    return 1 if survived else 0


if __name__ == "__main__":
    sys.exit(main())
