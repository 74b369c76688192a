#!/usr/bin/env python3
"""compare_figures.py ONE OTHER: exits with status 0 if two text files are the same.

Numbers that have a fraction may differ slightly, because C libraries round exp and log differently.
"""
import math
import re
import sys
from pathlib import Path

FIGURE = re.compile(r"\d+\.\d+(?:e[-+]\d+)?|\d+e-\d+")
TOLERANCE = 1e-3

one, other = (Path(name).read_text() for name in sys.argv[1:])
figures = zip(FIGURE.findall(one), FIGURE.findall(other))
are_close = all(math.isclose(float(a), float(b), rel_tol=TOLERANCE) for a, b in figures)
sys.exit(0 if are_close and FIGURE.sub("", one) == FIGURE.sub("", other) else 1)
