#!/usr/bin/env python3
"""mutate.py COUNT SEED FOLDER TESTS: breaks a copy of the code in FOLDER in so many places, one at
a time, and lists the breaks that the tests whose names match TESTS survive. Each survivor needs a
test, unless it changes no behaviour."""
import random
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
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
    """A bit of a mask, a constant or a bound."""
    found = []
    for place in PLACES.finditer(path.read_text()):
        if place[1]:
            value = int(place[1], 0)
            changed = value ^ (value & -value or 1) if "x" in place[1] else value + 1 + value // 8
            found.append(Break(path, *place.span(1), str(changed)))
        elif place[0] in SWAPS:
            found.append(Break(path, *place.span(), SWAPS[place[0]]))
    return found


def succeeds(folder: Path, command: str) -> bool:
    limited = ["prlimit", "--cpu=20", *command.split()]  # for a break that loops for ever
    return subprocess.run(limited, cwd=folder, capture_output=True).returncode == 0


def main() -> int:
    count, seed = map(int, sys.argv[1:3])
    folder, tests = sys.argv[3:]
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch) / "copy"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("build*", ".git"))
        suites = [f"{test.parent.name}_{test.stem}" for test in copy.glob("tests/*/*_test.c")
                  if re.match(tests, f"{test.parent.name}/")]
        build = f"cmake --build b --parallel 2 --target is31sim {' '.join(suites)}"
        test = f"ctest --test-dir b -j2 -R {tests} --stop-on-failure"
        configure = "cmake -B b -DIS31SIM_TESTS=ON"
        configure += " -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS_DEBUG=-O1"
        for step in (configure, build, test):
            assert succeeds(copy, step), f"fails unbroken: {step}"
        sources = sorted(copy.glob(f"{folder}/**/*.[ch]"))
        breaks = [one for path in sources for one in breaks_in(path)]
        random.Random(seed).shuffle(breaks)
        tried = survived = 0
        while tried < count:
            path, start, end, text = breaks.pop()
            source = path.read_text()
            path.write_text(source[:start] + text + source[end:])
            if succeeds(copy, build):
                tried += 1
                if succeeds(copy, test):
                    survived += 1
                    line = source.count("\n", 0, start)
                    place = f"{path.relative_to(copy)}:{line + 1}"
                    print(f"{place}: {source[start:end].strip()} became", end=" ")
                    print(f"{text.strip()}\n{path.read_text().splitlines()[line]}", flush=True)
            path.write_text(source)
    print(f"{tried - survived} of {tried} breaks were caught")
    return 1 if survived else 0


sys.exit(main())
