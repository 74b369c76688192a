"""The test cases on which the ghost model is compared with the circuit simulator ngspice."""
from dataclasses import dataclass, field
from typing import NamedTuple

Place = tuple[int, int]  # An LED's row and column, counted from 1.


class Part(NamedTuple):
    """A part's datasheet values. On a 3731 only matrix A is used, because B is independent."""

    name: str
    address: int
    rows: int
    columns: int
    t_scan_us: float
    t_nol_us: float
    full_amps: float
    knee_volts: float  # An output with less voltage than this across it delivers less current.
    row_ohms: float
    stagger_ticks: int = 0


P3733 = Part("3733", 0x50, 12, 16, 128, 8, 0.042, 0.1, 0.45)
P3733B = Part("3733b", 0x50, 12, 16, 110, 6.875, 0.042, 0.1, 0.45)
P3731 = Part("3731", 0x74, 9, 8, 115, 115 * 45 / 256, 0.034, 0.2, 1.48)
P3741A = Part("3741a", 0x30, 9, 39, 32, 4, 0.0383 * 255 / 256, 0.2, 0.69, 16)


@dataclass(frozen=True)
class Case:
    name: str
    part: Part
    duties: dict[Place, int]
    cs_pf: int = 100
    sw_pf: int = 150
    pulls: tuple[int, int] = (0, 0)  # The register codes of the pull-up and the pull-down.
    gen: bool = False
    vcc: float = 5
    gcc: int = 255
    red_columns: tuple[int, ...] = ()
    red_rows: tuple[int, ...] = ()
    faults: dict[Place, str] = field(default_factory=dict)
    in_range: bool = True

    def key(self) -> str:
        return f"{self.part.name}: {self.name}"

    def places(self) -> list[Place]:
        columns = range(1, self.part.columns + 1)
        return [(row, column) for row in range(1, self.part.rows + 1) for column in columns]

    def led_name(self, place: Place) -> str:
        return ("C{}-{}" if self.part is P3731 else "SW{}-CS{}").format(*place)

    def colour(self, place: Place) -> str:
        return "red" if place[0] in self.red_rows or place[1] in self.red_columns else "blue"


DOT = {(5, 7): 255}
DIAGONAL = {(n, n): 31 * n for n in range(1, 9)}
BLOCK = {(r, c): 200 for r in range(3, 7) for c in range(2, 8)}
RAMP = {(r, c): 30 * c + r for r in (3, 4) for c in range(1, 9)}
SCATTER = {(r, c): (r * 71 + c * c * 37) % 251 for r in range(1, 10) for c in range(1, 9)
           if (r * r + 3 * c + r * c) % 5 < 2}
ALL = tuple(range(1, 40))

CASES = [
    Case("one LED", P3733, DOT),
    Case("one LED, 20 / 30 pF", P3733, DOT, 20, 30),
    Case("one LED, 1000 / 1500 pF", P3733, DOT, 1000, 1500),
    Case("one LED, 1000 / 1500 pF, both pulls 32 kΩ", P3733, DOT, 1000, 1500, (7, 7)),
    Case("one LED, pull-up 32 kΩ", P3733, DOT, pulls=(7, 0)),
    Case("diagonal of eight duties", P3733, DIAGONAL),
    Case("4 × 6 block", P3733, BLOCK),
    Case("4 × 6 block, both pulls 32 kΩ", P3733, BLOCK, pulls=(7, 7)),
    Case("two rows of eight duties", P3733, RAMP),
    Case("scattered duties, red rows", P3733, SCATTER, red_rows=(1, 4, 7, 10)),
    Case("one LED, GCC 04h", P3733, DOT, gcc=4),
    Case("one LED, duty 4", P3733, {(5, 7): 4}),
    Case("one LED, duty 1, GCC 01h", P3733, {(6, 6): 1}, gcc=1, in_range=False),
    Case("one LED, 3.3 V", P3733, DOT, vcc=3.3),
    Case("one LED, a short in its column", P3733, DOT, faults={(8, 7): "short"}),
    Case("diagonal, red rows, a short", P3733, DIAGONAL, red_rows=(2, 5, 8),
         faults={(2, 10): "short"}),
    Case("one open LED", P3733, DOT, faults={(5, 7): "open"}),
    Case("one LED, pull-down 16 kΩ always on", P3733B, DOT, pulls=(0, 6)),
    Case("one LED", P3731, DOT),
    Case("one LED, 1000 pF", P3731, DOT, 1000),
    Case("4 × 6 block", P3731, BLOCK),
    Case("diagonal of eight duties", P3731, DIAGONAL),
    Case("one blue LED, a red column", P3731, DOT, red_columns=(2,)),
    Case("one blue LED, a red column, GEN", P3731, DOT, gen=True, red_columns=(2,)),
    Case("no LED, all red, GEN", P3731, {}, gen=True, red_columns=ALL),
    Case("scattered duties, all red, 3.3 V", P3731, SCATTER, vcc=3.3, red_columns=ALL),
    Case("one blue LED, two red ones in series", P3731, DOT, red_columns=(2,), red_rows=(2,),
         in_range=False),
    Case("one open LED, all red", P3731, DOT, red_columns=ALL, faults={(5, 7): "open"}),
    Case("diagonal, a short", P3731, DIAGONAL, faults={(1, 4): "short"}),
    Case("one LED, no pulls", P3741A, DOT),
    Case("two rows of eight duties, red columns, pull-up 32 kΩ", P3741A, RAMP, pulls=(7, 0),
         red_columns=ALL[2::3]),
    Case("one LED, a short in its column, no pulls", P3741A, DOT, faults={(8, 7): "short"}),
]
