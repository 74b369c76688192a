"""Runs the programs that the compatibility checks need."""
import os
import shlex
import subprocess
from pathlib import Path
from typing import NamedTuple

TIMEOUT_S = 900
Outcome = subprocess.CompletedProcess[bytes]


class CannotCheck(Exception):
    """The checks cannot be made. The text says why, and what to do about it."""


def run(*command: str | Path, **environment: Path) -> Outcome:
    variables = {name: str(value) for name, value in environment.items()}
    try:
        return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True,
                              timeout=TIMEOUT_S, env=os.environ | variables)
    except FileNotFoundError:
        raise CannotCheck(f"{command[0]} is missing. `./dev compat` installs the tools.") from None


def output_of(*command: str | Path, **environment: Path) -> str:
    """Runs a command that has to succeed."""
    outcome = run(*command, **environment)
    if outcome.returncode != 0:
        printed = (outcome.stdout + outcome.stderr).decode(errors="replace")
        raise CannotCheck(f"`{shlex.join(map(str, command))}` failed:\n{printed[-2000:]}")
    return outcome.stdout.decode()


class Installation(NamedTuple):
    """A release, or the build under test, as `cmake --install` leaves it."""
    prefix: Path

    def is31sim(self, *arguments: str | Path) -> Outcome:
        return run(self.prefix / "bin/is31sim", *arguments)

    def find(self, name: str) -> Path:
        """Looks for a file or folder by name, because the libraries' folder differs by system."""
        for path in self.prefix.rglob(name):
            return path
        raise CannotCheck(f"{name} was not installed in {self.prefix}.")
