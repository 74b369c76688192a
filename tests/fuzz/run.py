#!/usr/bin/env python3
"""run.py BUILD SECONDS [WORD...]: fuzzes each parser, or those whose names have one of the words.

The seeds are the files that the tests wrote (BUILD/seeds), the example traces, and real captures
where they lie beside the checkout. Corpora and faults are kept in BUILD/runs.
"""
import os
import re
import struct
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MAX_LENGTH = 4096


def bus_levels() -> list[int]:
    """SCL in bit 0 and SDA in bit 1, for one short write."""
    levels = [3, 3, 1, 0]
    for byte in (0xA0, 0xFE, 0xC5):
        for bit in f"{byte:08b}0":
            levels += [2 * int(bit), 2 * int(bit) + 1, 2 * int(bit)]
    return levels + [0, 1, 3, 3]


def bundle(*parts: bytes) -> bytes:
    return b"\f\f".join(parts)


def made_seeds() -> dict[str, bytes]:
    """Seeds for the targets whose input is no single file."""
    levels = bus_levels()
    lines = [[level >> line & 1 for level in levels] for line in (0, 1)]
    packed = [sum(bit << i for i, bit in enumerate(line)).to_bytes(16, "little") for line in lines]
    toggles = [[i / 1e6 for i in range(1, len(line)) if line[i] != line[i - 1]] for line in lines]
    writes = [(0xFE, 0xC5), (0xFD, 3), (0, 7, 1), (0x0E, 0), (0xF0, 15), (0xFD, 11), (0x0A, 1)]
    return {
        ".sr": bundle(
            b"[device 1]\ncapturefile=logic-1\nsamplerate=1 MHz\nprobe1=SCL\nprobe2=SDA\n"
            b"probe3=SDB\nunitsize=1\n",
            bytes(levels),
            bytes(levels),
        ),
        ".dsl": bundle(
            b"samplerate=1 MHz\ntotal samples=89\ntotal blocks=1\nprobe0=SCL\nprobe1=SDA\n", *packed
        ),
        "a folder": bundle(
            *(struct.pack(f"<8siiIddQ{len(t)}d", b"<SALEAE>", 0, 0, 1, 0, 1, len(t), *t) for t in toggles)
        ),
        "QMK": bundle(
            b"RGB_MATRIX_ENABLE = yes\nRGB_MATRIX_DRIVER = IS31FL3733\n",
            b"#if defined(A) || 2 * 3 < 5\n#else\n#define DRIVER_ADDR_1 0b1010001\n#endif\n"
            b"#define STEP (224 / 2)\n",
            b"const is31_led g_is31_leds[2] = {{0, A_1, B_1, C_1}, {0, SW4_CS2, SW5_CS2, SW6_CS2}};\n"
            b"led_config_t g_led_config = {{{1, NO_LED}}, {{0, 0}, {STEP + 1, 64}}, {4, 2}};\n",
            b'{"layouts": {"L": {"layout": [{"matrix": [0, 0], "x": 0, "y": 0, "w": 2}]}},\n'
            b'"rgb_matrix": {"layout": [{"matrix": [0, 0], "x": 0, "y": 0}, {"x": 9, "flags": 2}]}}',
        ),
        "command line": b"--chip\nis31fl3733@0x50,rext=20k,clock=+2%,led=red,vf=2,cs_pf=9\n--at=end+1.5s\n"
        b"--size\n99x99\n--power-on\nnoise:3\n--exposure\n2\n0x50:SW1-CS1\n",
        "AVR": struct.pack("<4s3B9xHH5I6H", b"\x7fELF", 1, 1, 1, 2, 83, 1, 0, 52, 164, 0, 52, 32, 1, 40, 2, 0)
        + struct.pack("<8I", 1, 84, 0, 0, 80, 80, 5, 2)
        + b"\0atmega328p".ljust(80 + 40, b"\0")
        + struct.pack("<10I", 0, 7, 0, 0, 84, 20, 0, 0, 4, 0),
        "bus": b"\x60"
        + b"".join(
            bytes([0, chip, *(b for value in write for b in (0x77, value)), 2, 0])
            for chip in (0, 2)
            for write in writes
        ),
    }


def targets() -> dict[str, str]:
    """Each parser's name, and the executable that fuzzes it."""
    sources = "".join(path.read_text() for path in sorted(ROOT.glob("traces/*/*.c")))
    readers = re.findall(r'const format_t \w+ = \{\s*"([^"]+)"', sources)
    others = {"board file": "boards", "QMK keyboard": "boards", "command line": "options", "bus": "bus"}
    return {**others, "AVR ELF": "firmware", **{name: "readers" for name in readers}}


def sow(build: Path, name: str, corpus: Path) -> None:
    corpus.mkdir(parents=True, exist_ok=True)
    made = [seed for word, seed in made_seeds().items() if name.endswith((word, word + ")")) or name.startswith(word)]
    files = [*build.glob("seeds/*"), *ROOT.glob("traces/*/*.trace"), *ROOT.glob("sim/board/builtin/*")]
    files += ROOT.glob("../shared/captures/*/*.[ctv][sxc][vtd]")
    for number, seed in enumerate(made or [file.read_bytes()[:MAX_LENGTH] for file in files]):
        (corpus / f"seed-{number}").write_bytes(seed)


def fuzz(build: Path, seconds: int, name: str, program: str) -> bool:
    folder = build / "runs" / re.sub(r"\W+", "-", name).strip("-")
    sow(build, name, folder / "corpus")
    with open(folder / "log", "w") as log:
        status = subprocess.run(
            [build / f"tests/fuzz/{program}_fuzz", "corpus", f"-max_total_time={seconds}"]
            + [f"-max_len={MAX_LENGTH}", "-timeout=60", "-print_final_stats=1"],
            cwd=folder,
            env={**os.environ, "IS31SIM_FUZZ": name, "ASAN_OPTIONS": "quarantine_size_mb=8"},
            stdout=log,
            stderr=log,
        ).returncode
    runs = re.findall(r"executed_units: (\d+)", (folder / "log").read_text(errors="replace"))
    verdict = "ok" if status == 0 else f"FAULT: see {folder}/log"
    print(f"{name:34} {runs[-1] if runs else '?':>9} inputs  {verdict}", flush=True)
    return status == 0


def main() -> int:
    build, seconds, words = Path(sys.argv[1]).resolve(), int(sys.argv[2]), sys.argv[3:]
    chosen = [item for item in targets().items() if not words or any(w in item[0] for w in words)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = list(pool.map(lambda item: fuzz(build, seconds, *item), chosen))
    return 0 if passed and all(passed) else 1


sys.exit(main())
