#!/usr/bin/env python3
"""usage: layers.py [ROOT]

Checks that the folders keep their order, by reading every #include of the C code:

- A top-level folder uses only those before it in ORDER, and model/ uses no other folder.
- No folders form a cycle. Within each folder, its own files count as one part and each subfolder,
  with everything below it, as another. Those parts must have an order too.
- Nothing includes frontends/cli/.

docs/internals/architecture.md explains the folders.
"""
import os
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import NamedTuple

ORDER = ["base", "model", "sim", "boards", "traces", "frontends", "tests"]
MODEL_LIBC = {"stdbool.h", "stddef.h", "stdint.h", "string.h"}
COMMANDS = Path("frontends/cli")
ARDUINO = Path("frontends/sdk/shims/arduino")
INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)')


class Include(NamedTuple):
    file: Path
    line: int
    header: Path

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: includes {self.header}"


def find_header(file: Path, name: str, is_quoted: bool) -> Path:
    """Returns the header's path from the root, or just its name if it is not one of ours."""
    beside = Path(os.path.normpath(file.parent / name))
    return beside if is_quoted and beside.is_file() else Path(name)


def read_includes() -> Iterator[Include]:
    for folder in ORDER:
        for file in sorted(Path(folder).rglob("*")):
            if file.suffix not in (".c", ".h", ".cpp"):
                continue
            for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1):
                if found := INCLUDE.match(line):
                    yield Include(file, number, find_header(file, found[2], found[1] == '"'))


def is_ours(header: Path) -> bool:
    return header.parts[0] in ORDER


def misplacement(include: Include) -> str | None:
    """Says why this include is not allowed, whatever the other includes are."""
    user, used = include.file.parts[0], include.header.parts[0]
    if user == "model" and used != "model" and str(include.header) not in MODEL_LIBC:
        return "model/ may use only " + ", ".join(sorted(MODEL_LIBC))
    if is_ours(include.header) and ORDER.index(used) > ORDER.index(user):
        return f"{user}/ may not use {used}/, which is built on it; move what they share down"
    if include.header.is_relative_to(COMMANDS) and not include.file.is_relative_to(COMMANDS):
        return f"nothing may use {COMMANDS}/; move what is shared to frontends/common/"
    return None


def may_close_cycle(include: Include) -> bool:
    """There are two exceptions. A chip is a plain struct, so its union has to name the state of
    every family. And the headers that stand in for Arduino's have to keep Arduino's folders."""
    is_state = include.file == Path("model/chip.h") and include.header.name == "state.h"
    return is_state or all(path.is_relative_to(ARDUINO) for path in (include.file, include.header))


def parts_joined_by(include: Include) -> tuple[Path, Path]:
    """Returns the two parts of one folder that hold the file and its header."""
    folders = include.file.parent.parts, include.header.parent.parts
    depth = len(os.path.commonprefix(folders))
    return Path(*folders[0][:depth + 1]), Path(*folders[1][:depth + 1])


def find_cycle(includes: list[Include]) -> list[Include]:
    """Returns one include for each step of a cycle, or none if there is no cycle."""
    # A subfolder's name stands for all of it among its siblings, but only for its own files among
    # its children. So each folder gets a graph of its own.
    graphs: dict[str, dict[Path, dict[Path, Include]]] = defaultdict(lambda: defaultdict(dict))
    for include in includes:
        user, used = parts_joined_by(include)
        if user != used:
            graphs[os.path.commonpath([user, used])][user].setdefault(used, include)
    for graph in graphs.values():
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            cycle = error.args[1]
            return [graph[user][used] for used, user in zip(cycle, cycle[1:])]
    return []


def main() -> int:
    os.chdir(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).resolve().parents[1])
    includes = list(read_includes())
    faults = [f"{one}, but {cause}" for one in includes if (cause := misplacement(one))]
    cycle = find_cycle([one for one in includes if is_ours(one.header) and
                        not misplacement(one) and not may_close_cycle(one)])
    if cycle:
        faults += [*map(str, cycle), "These includes make a cycle of folders. Remove one of them."]
    if not includes:
        faults.append(f"there is no C code under {Path.cwd()}")
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
