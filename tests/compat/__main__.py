"""Checks a build against every release: what users wrote or stored for one must keep working.

`./dev compat` runs this. The exit status is 1 if a check failed, and 2 if none could be made.
"""
import argparse
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from checks import CHECKS, Comparison, Result, exact_output
from commands import CannotCheck, Installation, output_of
from releases import RELEASES, ROOT, built_release, find_commit

Check = Callable[[Comparison], Iterator[Result]]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 tests/compat", description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("--release", help="check against this version or commit alone")
    parser.add_argument("--exact", action="store_true", help="also compare whole outputs with the "
                        "newest release, for a change that should alter none")
    return parser.parse_args()


def results_of(check: Check, pair: Comparison) -> list[Result]:
    return [Result(f"{pair.release.name}: {name}", holds) for name, holds in check(pair)]


def check_build(build: Path, names: list[str], exact: bool, shared: Path | None) -> list[Result]:
    commits = {name: find_commit(name) for name in names}
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        new = Installation(Path(scratch) / "prefix")
        output_of("cmake", "--install", build, "--prefix", new.prefix)
        running = []
        for name, commit in commits.items():
            release = built_release(name, commit)
            for check in [exact_output, *CHECKS] if exact and name == names[-1] else CHECKS:
                pair = Comparison(release, new, shared, Path(tempfile.mkdtemp(dir=scratch)))
                running.append(pool.submit(results_of, check, pair))
        return [result for one in running for result in one.result()]


def main() -> int:
    arguments = parse_arguments()
    names = [arguments.release] if arguments.release else list(RELEASES)
    try:
        shared = Path(output_of("bash", ROOT / "tests/support/shared_folder.sh").strip())
        has_shared = (shared / "captures").is_dir()
        results = check_build(arguments.build, names, arguments.exact,
                              shared if has_shared else None)
    except CannotCheck as obstacle:
        print(f"compat: {obstacle}", file=sys.stderr)
        return 2
    failures = [result.name for result in results if not result.holds]
    for name in failures:
        print(f"differs from release {name}")
    if not has_shared:
        print("Skipped the checks that read, convert and replay real captures and drivers' "
              f"traffic, because the outside captures are not in {shared} (IS31SIM_SHARED names "
              "their folder). The releases' own traces, boards and programs were checked.")
    print(f"{len(results) - len(failures)} passed, {len(failures)} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
