#!/usr/bin/env python3
"""compare.py IS31SIM [--solve]: holds the ghost model to ngspice, and prints the errors as a table.

ngspice's currents are kept in ngspice.json, since solving takes minutes; --solve makes them anew.
"""
import json
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

STORE = Path(__file__).with_name("ngspice.json")
MODELS = [".model blue D(IS=1e-20 N=3 RS=11.5)", ".model red D(IS=1e-17 N=2 RS=7.4)"]
PULL_OHMS = [0, 500, 1e3, 2e3, 4e3, 8e3, 16e3, 32e3]
SCANS = 4
# The bound is 30% or 10 nA. This case has one faint ghost outside it: see docs/physics.md.
KNOWN_MISSES = {"3731: one blue LED, a red column, GEN": 1}

Place = tuple[int, int]  # row and column, from 1


class Case(NamedTuple):
    name: str
    part: str
    duties: dict[Place, int]
    cs_pf: int = 100
    sw_pf: int = 150
    pulls: tuple[int, int] = (0, 0)  # the PUR and PDR codes
    gen: bool = False
    red_columns: tuple[int, ...] = ()

    def places(self) -> list[Place]:
        """The 3731's two matrices do not touch, so only A is fitted."""
        rows, columns = (9, 8) if self.part == "3731" else (12, 16)
        return [(r, c) for r in range(1, rows + 1) for c in range(1, columns + 1)]

    def led_name(self, place: Place) -> str:
        return ("C{}-{}" if self.part == "3731" else "SW{}-CS{}").format(*place)

    def colour(self, place: Place) -> str:
        return "red" if place[1] in self.red_columns else "blue"

    def pins(self, place: Place) -> tuple[str, str]:
        row, column = place
        if self.part == "3731":
            return f"ca{column if column < row else column + 1}", f"ca{row}"
        return f"cs{column}", f"sw{row}"


DOT = {(5, 7): 255}
DIAGONAL = {(n, n): 31 * n for n in range(1, 9)}
BLOCK = {(r, c): 200 for r in range(3, 7) for c in range(2, 8)}
CASES = [
    Case("one LED", "3733", DOT),
    Case("one LED, 20 / 30 pF", "3733", DOT, 20, 30),
    Case("one LED, 1000 / 1500 pF", "3733", DOT, 1000, 1500),
    Case("one LED, 1000 / 1500 pF, both pulls 32 kΩ", "3733", DOT, 1000, 1500, (7, 7)),
    Case("one LED, pull-up 32 kΩ", "3733", DOT, pulls=(7, 0)),
    Case("diagonal of eight duties", "3733", DIAGONAL),
    Case("4 × 6 block", "3733", BLOCK),
    Case("4 × 6 block, both pulls 32 kΩ", "3733", BLOCK, pulls=(7, 7)),
    Case("one LED", "3731", DOT),
    Case("one LED, 1000 pF", "3731", DOT, 1000),
    Case("4 × 6 block", "3731", BLOCK),
    Case("diagonal of eight duties", "3731", DIAGONAL),
    Case("one blue LED, a red column", "3731", DOT, red_columns=(2,)),
    Case("one blue LED, a red column, GEN", "3731", DOT, gen=True, red_columns=(2,)),
]


def pulse(node: str, start_us: float, length_us: float, period_us: float) -> str:
    return f"V{node} {node} 0 PULSE(0 1 {start_us}u 20n 20n {length_us}u {period_us}u)"


def netlist(case: Case) -> str:
    charlie = case.part == "3731"
    rows, on_us, slot_us = (9, 115, 115 * 301 / 256) if charlie else (12, 128, 136)
    amps, knee, sink_ohms = (0.034, 0.2, 1.48) if charlie else (0.04184, 0.1, 0.45)
    scan_us = rows * slot_us
    lines = [case.name, "Vsupply supply 0 5", "Vhalf half 0 2.5", *MODELS]
    lines += [f".model contact SW(VT=0.5 RON={sink_ohms} ROFF=1e12)"]
    lines += [pulse("blank", on_us + 0.2, slot_us - on_us - 0.4, slot_us)]
    for pin in sorted({pin for place in case.places() for pin in case.pins(place)}):
        is_sw = pin.startswith("sw")
        lines += [f"C{pin} {pin} 0 {case.sw_pf if is_sw else case.cs_pf}p"]
        ohms = 100 if case.gen else PULL_OHMS[case.pulls[0 if is_sw else 1]]
        rail = "half" if charlie else "supply" if is_sw else "0"
        if ohms:
            lines += [f"R{pin} {pin} p{pin} {ohms}", f"Sp{pin} p{pin} {rail} blank 0 contact"]
    for row in range(1, rows + 1):
        lines += [pulse(f"row{row}", (row - 1) * slot_us, on_us, scan_us)]
        lines += [f"Srow{row} {case.pins((row, 1))[1]} 0 row{row} 0 contact"]
    for place in case.places():
        tag, (anode, cathode) = "{}_{}".format(*place), case.pins(place)
        lines += [f"Vm{tag} {anode} j{tag} 0", f"D{tag} j{tag} {cathode} {case.colour(place)}"]
        lines += [f"Cj{tag} {anode} {cathode} 30p"]
        if place in case.duties:
            start_us = (place[0] - 1) * slot_us + 0.02
            lines += [pulse(f"on{tag}", start_us, on_us * case.duties[place] / 256, scan_us)]
            limit = f"tanh((5-V({anode}))/{knee})"
            lines += [f"B{tag} supply {anode} I=V(on{tag})*{amps}*{limit}"]
        else:
            span = f"FROM={(SCANS - 1) * scan_us}u TO={SCANS * scan_us}u"
            lines += [f".meas tran m{tag} AVG I(Vm{tag}) {span}"]
    lines += [".options method=gear reltol=1e-4 abstol=1e-12"]
    return "\n".join([*lines, f".tran 1u {SCANS * scan_us}u 0 1u uic", ".end", ""])


def solve(case: Case) -> dict[str, float]:
    """The dark LEDs' mean currents in nA, leaving out those under 0.05."""
    done = subprocess.run(["ngspice", "-b"], input=netlist(case), capture_output=True, text=True)
    found = re.findall(r"^m(\d+)_(\d+)\s*=\s*(\S+)", done.stdout, re.M)
    if len(found) != len(case.places()) - len(case.duties):
        sys.exit(f"ngspice failed on {case.name}: {done.stderr[-500:]}")
    rounded = {case.led_name((int(r), int(c))): round(float(a) * 1e9, 1) for r, c, a in found}
    return {name: value for name, value in rounded.items() if value > 0}


def trace(case: Case) -> str:
    def page(number: int) -> str:
        return f"w2@0x50 0xFE 0xC5\nw2 0xFD {number}\n"

    first = 0x24 if case.part == "3731" else 0
    duties = "".join(f"w2 {first + 16 * r + c - 17} {d}\n" for (r, c), d in case.duties.items())
    if case.part == "3731":
        return f"w2@0x74 0xFD 11\nw2 10 1\nw2 0xC2 {16 * case.gen}\nw2 0xFD 0\nw19 0 255=\n{duties}"
    pulls = "w3 0x0F {} {}\n".format(*case.pulls)
    return f"{page(0)}w25 0 255=\n{page(1)}{duties}{page(3)}w3 0 1 255\n{pulls}"


def simulate(program: str, case: Case) -> dict[str, float]:
    chip = {"part": case.part, "address": 0x74 if case.part == "3731" else 0x50}
    board = {
        "version": 1,
        "chips": [{**chip, "cs_pf": case.cs_pf, "sw_pf": case.sw_pf}],
        "pixels": [{"at": p, "led": case.led_name(p), "colour": case.colour(p)} for p in case.places()],
    }
    with tempfile.NamedTemporaryFile("w") as file:
        json.dump(board, file)
        file.flush()
        command = [program, "replay", "-", "--json", "--power-on", "zero", "--board", file.name]
        report = json.loads(subprocess.check_output(command, input=trace(case), text=True))
    leds = report["chips"][0]["leds"]
    return {name: led["ghost_ma"] * 1e6 for name, led in leds.items() if led["duty"] == 0}


def main() -> int:
    keys = [f"{case.part}: {case.name}" for case in CASES]
    if "--solve" in sys.argv:
        with ThreadPoolExecutor(2) as pool:
            solved = zip(keys, pool.map(solve, CASES))
        rows = [f"{json.dumps(key)}: {json.dumps(currents)}" for key, currents in solved]
        STORE.write_text("{\n" + ",\n".join(rows) + "\n}\n")
    stored = json.loads(STORE.read_text())
    print("| Case | Brightest ghost: ngspice, nA | is31sim, nA | Worst error over 10 nA | Out of bound |")
    print("|---|---|---|---|---|")
    failures = 0
    for key, case in zip(keys, CASES):
        wanted, found = stored[key], simulate(sys.argv[1], case)
        pairs = [(wanted.get(name, 0), found.get(name, 0)) for name in wanted | found] or [(0, 0)]
        errors = [abs(b - a) / max(a, 0.1) for a, b in pairs if abs(b - a) > 10]
        out = sum(error > 0.3 for error in errors)
        failures += out > KNOWN_MISSES.get(key, 0)
        worst = f"{max(errors):.0%}" if errors else "none"
        print("| {} | {:.0f} | {:.0f} | {} | {} |".format(key, *max(pairs), worst, out))
    return 1 if failures else 0


sys.exit(main())
