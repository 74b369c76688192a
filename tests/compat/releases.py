"""Builds the releases from the git history, and keeps them in the temporary folder."""
import fcntl
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from commands import CannotCheck, Installation, output_of, run

ROOT = Path(__file__).resolve().parents[2]

# The oldest comes first. `./dev compat` installs the libraries that these need.
RELEASES = {
    "0.2.0": "7a30ab894fa15cc072c04f2b6e87210d20b89582",
    "0.3.0": "45546d0211a4887b452abcafc4620ff98a92e3d8",
    "0.4.0": "97077911b50bff38749bb31fab9888036924fcb1",
}

# Optimising a release takes longer than all the checks that run it, and no check needs its window
# or its processors. Pictures and sound are asked for by name, so that a missing library stops the
# build and does not leave them out of the cache.
OPTIONS = ["-GNinja", "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_C_FLAGS=-O0",
           "-DCMAKE_INTERPROCEDURAL_OPTIMIZATION=OFF", "-DIS31SIM_WINDOW=OFF", "-DIS31SIM_AVR=OFF",
           "-DIS31SIM_STM32=OFF", "-DIS31SIM_PICTURES=ON", "-DIS31SIM_SOUND=ON"]


class Release(NamedTuple):
    name: str
    source: Path
    installed: Installation

    def traces(self) -> list[Path]:
        return self.files("traces/*/*.trace")

    def examples(self) -> list[Path]:
        return self.files("traces/examples/*.trace")

    def boards(self) -> list[Path]:
        """The built-in boards were in the first folder in 0.2, and in the second in 0.3 and 0.4."""
        return self.files("sim/boards/*.json", "sim/board/builtin/*.json", "boards/builtin/*.json")

    def files(self, *patterns: str) -> list[Path]:
        found = sorted(path for pattern in patterns for path in self.source.glob(pattern))
        if not found:
            raise CannotCheck(f"release {self.name} has no {' or '.join(patterns)}.")
        return found


def find_commit(name: str) -> str:
    """Returns the commit of a release, or of anything else that git can name."""
    if not (ROOT / ".git").exists():
        raise CannotCheck("the releases are built from the git history, which this copy of the "
                          "source lacks. Run this in a git clone of the project.")
    git = ("git", "-C", str(ROOT), "rev-parse")
    found = run(*git, "--verify", "--quiet", RELEASES.get(name, name) + "^{commit}")
    if found.returncode == 0:
        return found.stdout.decode().strip()
    if output_of(*git, "--is-shallow-repository").strip() == "true":
        raise CannotCheck(f"this clone is shallow, and its history does not reach back to {name}. "
                          "Run `git fetch --unshallow`, and try again.")
    raise CannotCheck(f"this repository has no commit for {name}. Check the name, or fetch the "
                      "project's whole history.")


def cache_folder() -> Path:
    """Programs are run from the cache, so nobody else may be able to write to it."""
    folder = Path(tempfile.gettempdir()) / f"is31sim-compat-{os.getuid()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if status.st_uid != os.getuid() or status.st_mode & 0o022:
        raise CannotCheck(f"others can write to {folder}. Remove it, or set TMPDIR.")
    return folder


def inventory(folder: Path) -> str:
    """Says how a release was built, and lists its files with their sizes."""
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    return "\n".join([*OPTIONS, *(f"{path.stat().st_size} {path}" for path in files)])


def build(commit: str, release: Release) -> None:
    release.source.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as scratch:
        archive = Path(scratch) / "source.tar"
        output_of("git", "-C", ROOT, "archive", "--output", archive, commit)
        output_of("tar", "-xf", archive, "-C", release.source)
        output_of("cmake", "-S", release.source, "-B", scratch, *OPTIONS)
        output_of("cmake", "--build", scratch)
        output_of("cmake", "--install", scratch, "--prefix", release.installed.prefix)


def built_release(name: str, commit: str) -> Release:
    """The inventory is written last. So a release is built again if its build was interrupted, if
    the options have changed, or if a cleaner of the temporary folder has removed some of it."""
    folder = cache_folder() / commit[:12]
    release = Release(name, folder / "source", Installation(folder / "prefix"))
    with open(folder.with_suffix(".inventory"), "a+", encoding="utf-8") as record:
        fcntl.flock(record, fcntl.LOCK_EX)  # Another checkout may be building the same release.
        record.seek(0)
        if record.read() != inventory(folder):
            print(f"compat: building {name} in {folder}", file=sys.stderr)
            record.truncate(0)
            shutil.rmtree(folder, ignore_errors=True)
            build(commit, release)
            record.write(inventory(folder))
    return release
