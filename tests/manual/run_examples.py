#!/usr/bin/env python3
"""usage: run_examples.py BUILD_FOLDER [PAGE...]

Runs the commands that the manual shows, and compares what they print with what the manual says.
Each page runs from top to bottom, in an empty folder that has links to traces/ and examples/.

- In a ```console block, a line that begins with "$ " is a command, which may go on after a
  backslash. The lines below it are its whole output: standard output and standard error together.
  "..." stands for text that is left out, and on a line of its own for any number of lines.
- A command must exit with status 0, unless the next command is `echo $?`.
- A command whose comment has the word "window" must open one. The test then presses Q to close it.
- A code block that follows the words "Save this as `NAME`" is written to that file.

In the README and the guides, no command may escape this test. A ```sh block there may hold only
commands that .ci/run runs itself. The README's commands can start only is31sim and the C compiler,
because they must work after `./dev demo` alone.
"""
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Iterator, NamedTuple

ROOT = Path(__file__).resolve().parents[2]
TIME_LIMIT_S = 100
DEMO_PROGRAMS = ("is31sim", "cc", "as", "ld")
BLOCK = re.compile(r"(?:Save this as\s+`([^`]+)`[^`]*?\n)?^```(\w*)\n(.*?)^```$", re.M | re.S)
EXAMPLE = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)


class Failure(Exception):
    pass


class Example(NamedTuple):
    command: str
    shown: str


class Outcome(NamedTuple):
    status: int
    output: str


def xdotool(*words: str) -> str:
    return subprocess.run(["xdotool", *words], capture_output=True, text=True).stdout


def close_window(process: "subprocess.Popen[bytes]") -> bool:
    """Presses Q in the command's window until it exits. Returns whether a window appeared."""
    has_appeared = False
    deadline = time.monotonic() + TIME_LIMIT_S
    while process.poll() is None and time.monotonic() < deadline:
        for window in xdotool("search", "--name", "^is31sim: ").split():
            if not has_appeared:
                time.sleep(1)  # Firmware that runs in the window needs time to start.
            has_appeared = True
            # While a keyboard's firmware runs, Q is typed on that keyboard until F12 is pressed.
            xdotool("mousemove", "--window", window, "10", "10", "key", "q", "F12")
        time.sleep(0.1)
    return has_appeared


def run(command: str, folder: Path, path: str) -> Outcome:
    with tempfile.TemporaryFile() as output:
        script = f"PATH={shlex.quote(path)}; {command}"
        limited = ["timeout", str(TIME_LIMIT_S), "bash", "-o", "pipefail", "-c", script]
        process = subprocess.Popen(limited, cwd=folder, stdin=subprocess.DEVNULL, stdout=output,
                                   stderr=output)
        lacks_window = re.search(r" # .*\bwindow\b", command) and not close_window(process)
        status = process.wait()
        output.seek(0)
        printed = output.read().decode(errors="replace")
    if lacks_window:
        raise Failure(f"`{command}` opened no window. It printed:\n{printed}")
    return Outcome(status, printed)


def matches(shown: str, printed: str) -> bool:
    pattern = "".join(r"(?:.*\n)*?" if line.strip() == "..." else
                      re.escape(line.rstrip()).replace(re.escape("..."), ".*") + r"\n"
                      for line in shown.splitlines())
    lines = "".join(line.rstrip() + "\n" for line in printed.splitlines())
    return re.fullmatch(pattern, lines) is not None


def run_block(examples: list[Example], folder: Path, path: str) -> None:
    status = 0
    for index, example in enumerate(examples):
        if example.command == "echo $?":
            outcome = Outcome(0, f"{status}\n")
        else:
            outcome = run(example.command, folder, path)
        status = outcome.status
        is_status_shown = [one.command for one in examples[index + 1:index + 2]] == ["echo $?"]
        if status != 0 and not is_status_shown:
            raise Failure(f"`{example.command}` exited with status {status}:\n{outcome.output}")
        if not matches(example.shown, outcome.output):
            raise Failure(f"for `{example.command}`, the page shows:\n{example.shown}"
                          f"but it printed:\n{outcome.output[:4000]}")


def require_run_by_ci(block: str) -> None:
    run_by_ci = (ROOT / ".ci/run").read_text()
    for line in block.splitlines():
        command = line.split("#")[0].strip()
        if not re.search(f"(^| ){re.escape(command)}( |$)", run_by_ci, re.M):
            raise Failure(f"nothing tests `{command}`. Put it in a ```console block.")


def make_demo_path(folder: Path) -> str:
    """Returns a PATH on which only DEMO_PROGRAMS are found."""
    links = folder / "bin"
    links.mkdir()
    for name in DEMO_PROGRAMS:
        program = shutil.which(name)
        if not program:
            raise Failure(f"{name} is not installed")
        (links / name).symlink_to(program)
    return str(links)


def run_page(page: Path, folder: Path) -> Iterator[int]:
    """Yields the number of commands in each block that has passed."""
    is_readme = page == ROOT / "README.md"
    is_guide = is_readme or page.parent.name == "guides"
    path = make_demo_path(folder) if is_readme else os.environ["PATH"]
    for name, language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if name:
            (folder / name).write_text(text, encoding="utf-8")
        elif language == "console":
            if not text.startswith("$ "):
                raise Failure(f"this ```console block does not begin with a command:\n{text}")
            examples = [Example(*found) for found in EXAMPLE.findall(text)]
            run_block(examples, folder, path)
            yield len(examples)
        elif is_guide and language in ("sh", "bash", ""):
            require_run_by_ci(text)


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    pages = [Path(name).resolve() for name in sys.argv[2:]]
    # /usr/bin/python3 has Debian's smbus2, which an example imports. i2c-tools are in /usr/sbin.
    os.environ["PATH"] = f"{build}:/usr/bin:{os.environ['PATH']}:/usr/sbin"
    # SDL and Xlib keep some memory until the program ends, which is not ours to free.
    os.environ.update(ASAN_OPTIONS="detect_leaks=0", SDL_VIDEODRIVER="x11")
    passed = failed = 0
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_CACHE_HOME"] = scratch
        for page in pages or sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]):
            folder = Path(tempfile.mkdtemp(dir=scratch))
            for name in ("traces", "examples"):
                (folder / name).symlink_to(ROOT / name)
            try:
                for count in run_page(page, folder):
                    passed += count
            except Failure as failure:
                print(f"{page}: {failure}")
                failed += 1
    print(f"{passed} commands passed; {failed} pages failed")
    return 0 if passed > 0 and failed == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
