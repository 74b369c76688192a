"""circuit_boards.py BOARD busio|machine

Plays the generated leds.py on a simulated board, through a CircuitPython (busio) or MicroPython
(machine) I2C bus, and compares the result with leds.snapshot.
"""
import sys

import is31sim
import leds

board = is31sim.Board(sys.argv[1])
leds.time.sleep = board.advance
leds.show(getattr(board, sys.argv[2])())
board.match_snapshot("leds.snapshot")
