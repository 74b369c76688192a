"""Blocks until INTB (GPIO 17) changes, and exits with status 9 if the wait ever ends."""
import os
import sys

import gpiod

chip = gpiod.Chip("gpiochip0")
intb = chip.get_line(17)
intb.request("test", gpiod.LINE_REQ_EV_BOTH_EDGES)
os.read(intb.event_get_fd(), 16)
sys.exit(9)
