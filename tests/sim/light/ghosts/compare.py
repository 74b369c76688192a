#!/usr/bin/env python3
"""Compares the ghost model with ngspice, and prints the errors as a Markdown table.

Usage: compare.py IS31SIM [--solve]

ngspice takes a minute, so its results are stored in ngspice.json. --solve computes them again.
The exit status is 1 if any case is outside the error bounds.
"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

sys.dont_write_bytecode = True
import spice  # noqa: E402
from cases import CASES, P3731, P3741A, Case  # noqa: E402

STORE = Path(__file__).with_name("ngspice.json")
GHOST_BOUND, GHOST_FLOOR_NA = 0.3, 10
DRIVEN_BOUND = 0.1


def trace(case: Case) -> str:
    def page(number: int) -> list[str]:
        unlock = [] if case.part is P3731 else [f"w2@{case.part.address} 0xFE 0xC5"]
        return [*unlock, f"w2@{case.part.address} 0xFD {number}"]

    up, down = case.pulls
    lines = [f"fault {fault} {case.led_name(place)}" for place, fault in case.faults.items()]
    if case.part is P3731:
        lines += [*page(11), "w2 10 1", f"w2 0xC2 {16 * case.gen}", *page(0), "w19 0 255="]
    elif case.part is P3741A:
        lines += [*page(2), "w181 0 255=", *page(3), "w172 0 255="]
        lines += [*page(4), f"w4 0 1 {case.gcc} {16 * down + up}", *page(0)]
    else:
        lines += [*page(0), "w25 0 255=", *page(3), f"w3 0 1 {case.gcc}", f"w3 0x0F {up} {down}"]
        lines += page(1)
    # The 3741A's cases use only CS1-CS30 of SW1-SW6, whose duties are all on page 0.
    first, stride = (0x24, 16) if case.part is P3731 else (0, min(case.part.columns, 30))
    lines += [f"w2 {first + stride * (r - 1) + c - 1} {d}" for (r, c), d in case.duties.items()]
    return "\n".join([*lines, ""])


def simulate(program: str, case: Case) -> Any:
    """Replays a case in is31sim, and returns the chip's entry in the JSON report."""
    chip = {"part": case.part.name, "address": case.part.address, "vcc": case.vcc}
    chip |= {"cs_pf": case.cs_pf, "sw_pf": case.sw_pf}
    chip |= {"rext": "10k" if case.part is P3741A else "20k"}
    pixels = [{"at": p, "led": case.led_name(p), "colour": case.colour(p)} for p in case.places()]
    with tempfile.NamedTemporaryFile("w") as file:
        json.dump({"version": 1, "chips": [chip], "pixels": pixels}, file)
        file.flush()
        command = [program, "replay", "-", "--json", "--power-on", "zero", "--board", file.name]
        report = json.loads(subprocess.check_output(command, input=trace(case), text=True))
    return report["chips"][0]


def judge(case: Case, wanted: dict[str, float], chip: Any) -> tuple[list[str], bool]:
    """Returns the cells of a case's table row, and whether its errors are within the bounds."""
    driven = {case.led_name(place) for place, duty in case.duties.items() if duty > 0}
    found = {name: 1e6 * (led["current_ma"] + (led["ghost_ma"] or 0))
             for name, led in chip["leds"].items()}
    pairs = {name: (wanted.get(name, 0), found.get(name, 0)) for name in wanted | found}
    ghosts = [pair for name, pair in pairs.items() if name not in driven] or [(0, 0)]
    if "ghosts_not_given" in chip:
        withheld = not case.in_range and max(b for _, b in ghosts) == 0
        return [f"{max(ghosts)[0]:.0f}", "no figure", "", ""], withheld
    errors = [abs(b - a) / max(a, 0.1) for a, b in ghosts if abs(b - a) > GHOST_FLOOR_NA]
    driven_errors = [abs(b / max(a, 0.1) - 1) for name, (a, b) in pairs.items() if name in driven]
    cells = [f"{na:.0f}" for na in max(ghosts)] + [f"{max(errors):.0%}" if errors else "none"]
    cells += [f"{max(driven_errors):.1%}" if driven_errors else ""]
    kept = max(errors + [0]) <= GHOST_BOUND and max(driven_errors + [0]) <= DRIVEN_BOUND
    return cells, kept and case.in_range


def main() -> int:
    if "--solve" in sys.argv:
        rows = [f"{json.dumps(case.key())}: {json.dumps(spice.solve(case))}" for case in CASES]
        STORE.write_text("{\n" + ",\n".join(rows) + "\n}\n")
    stored = json.loads(STORE.read_text())
    print("| Case | Brightest ghost: ngspice, nA | is31sim, nA | Worst ghost error over 10 nA "
          "| Worst driven error |")
    print("|---|---|---|---|---|")
    failures = 0
    for case in CASES:
        cells, passed = judge(case, stored[case.key()], simulate(sys.argv[1], case))
        print(f"| {case.key()} | {' | '.join(cells)} |" + ("" if passed else " OUT OF BOUND"))
        failures += not passed
    return 1 if failures else 0


sys.exit(main())
