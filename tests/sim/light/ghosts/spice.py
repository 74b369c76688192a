"""Turns a test case into a SPICE netlist, and solves it with ngspice."""
import re
import subprocess
import sys

from cases import P3731, P3733B, P3741A, Case, Place

MODELS = [".model blue D(IS=1e-20 N=3 RS=11.5)", ".model red D(IS=1e-17 N=2 RS=7.4)"]
PULL_OHMS = [0, 500, 1e3, 2e3, 4e3, 8e3, 16e3, 32e3]
GEN_OHMS = 100
SCANS = 4


def pins(case: Case, place: Place) -> tuple[str, str]:
    """Returns the names of an LED's column pin and row pin."""
    row, column = place
    if case.part is P3731:
        return f"ca{column if column < row else column + 1}", f"ca{row}"
    return f"cs{column}", f"sw{row}"


def pulse(node: str, start_us: float, length_us: float, period_us: float) -> str:
    return f"V{node} {node} 0 PULSE(0 1 {start_us}u 20n 20n {length_us}u {period_us}u)"


def pin_cards(case: Case, pin: str) -> list[str]:
    """Returns the netlist cards for a pin's capacitance and pull resistor.

    On a part whose columns sink, every wire starts at the supply voltage.
    """
    is_sw, rows_source = pin.startswith("sw"), case.part is P3741A
    start = f" IC={case.vcc}" if rows_source else ""
    cards = [f"C{pin} {pin} 0 {case.sw_pf if is_sw else case.cs_pf}p{start}"]
    sinks = is_sw != rows_source
    ohms = GEN_OHMS if case.gen else PULL_OHMS[case.pulls[0 if sinks else 1]]
    rail = "half" if case.gen else "supply" if sinks else "0"
    if ohms and case.part is P3733B:  # The resistor is connected whenever the pin is off.
        on = "".join("-V(on{}_{})".format(*p) for p in case.duties if pins(case, p)[0] == pin)
        cards += [f"Bp{pin} {pin} {rail} I=V({pin},{rail})/{ohms}*(1{on})"]
    elif ohms:
        cards += [f"R{pin} {pin} p{pin} {ohms}", f"Sp{pin} p{pin} {rail} blank 0 contact"]
    return cards


def led(case: Case, place: Place) -> list[str]:
    """Returns the netlist cards for an LED and the output that drives it."""
    part, tag = case.part, "{}_{}".format(*place)
    column, row = pins(case, place)
    anode, cathode = (row, column) if part is P3741A else (column, row)
    slot_us = part.t_scan_us + part.t_nol_us
    scan_us = part.rows * slot_us
    cards = [f"Rshort{tag} {anode} {cathode} 1m"] if case.faults.get(place) == "short" else []
    if place not in case.faults:
        cards += [f"Vm{tag} {anode} j{tag} 0", f"D{tag} j{tag} {cathode} {case.colour(place)}"]
        cards += [f"Cj{tag} {anode} {cathode} 30p"]
        span = f"FROM={(SCANS - 1) * scan_us}u TO={SCANS * scan_us}u"
        cards += [f".meas tran m{tag} AVG I(Vm{tag}) {span}"]
    if case.duties.get(place):
        tick_us = part.t_scan_us / 256
        delay_us = (place[1] - 1) * part.stagger_ticks // (part.columns - 1) * tick_us
        start_us = (place[0] - 1) * slot_us + delay_us + 0.02
        cards += [pulse(f"on{tag}", start_us, case.duties[place] * tick_us - 0.02, scan_us)]
        amps = part.full_amps * (1 if part is P3731 else case.gcc / 256)
        ends = f"{column} 0" if part is P3741A else f"supply {column}"
        limit = f"tanh(V({ends.replace(' ', ',')})/{part.knee_volts})"
        cards += [f"B{tag} {ends} I=V(on{tag})*{amps}*{limit}"]
    return cards


def netlist(case: Case) -> str:
    part = case.part
    slot_us = part.t_scan_us + part.t_nol_us
    on_us = part.t_scan_us * (1 + part.stagger_ticks / 256)
    scan_us = part.rows * slot_us
    cards = [case.name, f"Vsupply supply 0 {case.vcc}", f"Vhalf half 0 {case.vcc / 2}", *MODELS]
    cards += [f".model contact SW(VT=0.5 RON={part.row_ohms} ROFF=1e12)"]
    cards += [pulse("blank", on_us + 0.05, slot_us - on_us - 0.1, slot_us)]
    for pin in sorted({pin for place in case.places() for pin in pins(case, place)}):
        cards += pin_cards(case, pin)
    rail = "supply" if part is P3741A else "0"
    for row in range(1, part.rows + 1):
        cards += [pulse(f"row{row}", (row - 1) * slot_us, on_us, scan_us)]
        cards += [f"Srow{row} {pins(case, (row, 1))[1]} {rail} row{row} 0 contact"]
    for place in case.places():
        cards += led(case, place)
    cards += [".options method=gear reltol=1e-4 abstol=1e-12"]
    return "\n".join([*cards, f".tran 1u {SCANS * scan_us}u 0 1u uic", ".end", ""])


def solve(case: Case) -> dict[str, float]:
    """Returns each LED's mean current in nA. LEDs that carry less than 1 nA are left out."""
    done = subprocess.run(["ngspice", "-b"], input=netlist(case), capture_output=True, text=True)
    found = re.findall(r"^m(\d+)_(\d+)\s*=\s*(\S+)", done.stdout, re.M)
    if len(found) != len(case.places()) - len(case.faults):
        sys.exit(f"ngspice failed on {case.key()}: {done.stderr[-500:]}")
    rounded = {case.led_name((int(r), int(c))): round(float(a) * 1e9, 1) for r, c, a in found}
    return {name: value for name, value in rounded.items() if value >= 1}
