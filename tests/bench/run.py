#!/usr/bin/env python3
"""run.py BUILD [GROUP...]: measures the speed targets. The groups are the functions in GROUPS.

Times are of whole processes, the best of several runs. Inputs are kept in BUILD/bench-inputs.
"""
import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import inputs

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(sys.argv[1]).resolve()
FOLDER = BUILD / "bench-inputs"
IS31SIM = BUILD / "is31sim"
Word = str | Path


def show(work: str, figure: float, unit: str, least: float = 0, most: float = 0, note: str = "") -> None:
    met = figure >= least and (not most or figure <= most)
    target = f">= {least:g}" if least else f"<= {most:g}"
    print(f"{work:40} {figure:7.1f} {unit:14} {target:8} {'met' if met else 'MISSED':7} {note}", flush=True)


def made(name: str, write: Callable[..., None], *arguments: int) -> Path:
    path = FOLDER / name
    if not path.exists():
        write(FOLDER / "unfinished", *arguments)
        (FOLDER / "unfinished").rename(path)
    return path


def output(*command: Word) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def seconds(*command: Word, runs: int = 7) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return min(times)


def peak_mib(*command: Word) -> float:
    output("/usr/bin/time", "-f", "%M", "-o", FOLDER / "memory", *command)
    return int((FOLDER / "memory").read_text()) / 1024


def length_of(path: Path) -> float:
    """In seconds. It also makes sure that the input did light the board."""
    result = json.loads(output(IS31SIM, "replay", path, "--json"))
    assert all(sum(led["duty"] > 0 for led in chip["leds"].values()) > 180 for chip in result["chips"])
    return result["time_ns"] / 1e9


def captures() -> None:
    session, dump = made("10s.sr", inputs.write_session, 600), made("10s.vcd", inputs.write_dump, 600)
    for path, reading, target in ((session, [], 100), (dump, ["-I", "vcd:downsample=25"], 50)):
        assert abs(length_of(path) - 10) < 0.01
        sigrok = ["sigrok-cli", *reading, "-i", str(path), "-P", "i2c"]
        ours, theirs = seconds(IS31SIM, "replay", path), seconds(*sigrok, runs=2)
        note = f"{ours * 1000:.0f} ms, {peak_mib(IS31SIM, 'replay', path):.0f} MiB"
        note += f" against {theirs:.1f} s, {peak_mib(*sigrok):.0f} MiB"
        show(f"replay {path.name} ({path.stat().st_size / 1e6:.1f} MB)", theirs / ours, "x sigrok-cli", target, note=note)


def traces() -> None:
    one, many = made("1.trace", inputs.write_trace, 15000), made("16.trace", inputs.write_trace, 15000, 16)
    taken = seconds(IS31SIM, "replay", one)
    show("a trace of a saturated 1 MHz bus", length_of(one) / taken, "x real time", 200)
    show("16 chips, the same traffic", seconds(IS31SIM, "replay", many) / taken, "x one chip", most=2)
    pairs = (one, made("long.trace", inputs.write_trace, 150000))
    for short, long in (pairs, (made("10s.sr", inputs.write_session, 600), made("100s.sr", inputs.write_session, 6000))):
        ratio = seconds(IS31SIM, "replay", long, runs=3) / seconds(IS31SIM, "replay", short)
        show(f"ten times the length, {short.suffix}", ratio, "x the time", most=11)
        note = f"{peak_mib(IS31SIM, 'replay', short):.1f} MiB for the short one"
        show("  its peak memory", peak_mib(IS31SIM, "replay", long), "MiB", most=32, note=note)


def best(program: str, pick: Callable[..., float]) -> float:
    return pick(float(output(BUILD / "tests/bench" / program)) for _ in range(3))


def firmware() -> None:
    show("tick, all LEDs lit", best("bench_chip", max), "x real time", 20)
    show("a frame through the library", best("bench_library", min), "us", most=20)
    sketches = ROOT / "examples/arduino"
    output(sketches / "build_avr.sh", "atmega328p", FOLDER / "f.elf", sketches / "breathe/breathe.ino")
    taken = seconds(IS31SIM, "avr", FOLDER / "f.elf", "--chip", "3733@0x50", "--at", "5s", runs=3)
    show("avr, a sketch that never sleeps", 5 / taken, "x real time", 1)


def processor_seconds(pid: int) -> float:
    return sum(map(int, Path(f"/proc/{pid}/stat").read_text().split()[13:15])) / os.sysconf("SC_CLK_TCK")


def watch_window(*arguments: Word) -> tuple[float, float]:
    """Its frames a second over five seconds, and its share of a processor over the last four."""
    environment = {**os.environ, "IS31SIM_FRAME_RATE": "1"}
    viewer = subprocess.Popen([IS31SIM, "view", *arguments], env=environment, stderr=subprocess.PIPE, text=True)
    time.sleep(1)
    before = processor_seconds(viewer.pid)
    time.sleep(4)
    share = (processor_seconds(viewer.pid) - before) / 4
    viewer.terminate()
    return float(re.findall(r"([\d.]+) frames a second", viewer.communicate()[1])[0]), share


def window() -> None:
    four = made("4.trace", inputs.write_trace, 4 * 600, 4, 60)
    command = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "1280x720x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as screen:
        try:
            assert screen.stdout is not None
            os.environ["DISPLAY"] = ":" + screen.stdout.readline().strip()
            rate, share = watch_window(four)
            show("the window, four 3733s, 1280x720", rate, "frames/s", 60, note=f"{share:.0%} of a core")
            show("the window, paused", 100 * watch_window(four, "--at", "1s")[1], "% of a core", most=1)
        finally:
            screen.terminate()
    long = made("10min.trace", inputs.write_trace, 4 * 36000, 4, 60)
    reading, slowest = map(float, output(BUILD / "tests/bench/bench_seek", long).split())
    show("slowest seek in ten minutes of those", slowest, "ms", most=50, note=f"read in {reading:.1f} s")
    for path in (ROOT / "traces/examples/keyboard.trace", four):
        taken = seconds(IS31SIM, "render", path, "--to", "3s", "-o", FOLDER / "out.gif", runs=3)
        show(f"a GIF of {path.name}", 3 / taken, "x real time", 1)


GROUPS = (captures, traces, firmware, window)

FOLDER.mkdir(exist_ok=True)
for group in GROUPS:
    if len(sys.argv) == 2 or group.__name__ in sys.argv[2:]:
        group()
