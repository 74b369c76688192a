"""Lights a red pixel before opening the window, and fails unless red then appears on the screen."""
import subprocess

import is31sim

FIND_RED = "import -window root png:- | convert - -fuzz 40% -fill black +opaque red"
FIND_RED += " -format %[max] info:"

board = is31sim.Board("is31fl3733-rgb")
bus = board.machine()
for page, registers in ((0, b"\x01"), (1, b"\xff"), (3, b"\x01\xff")):
    bus.writeto_mem(0x50, 0xFE, b"\xc5")
    bus.writeto_mem(0x50, 0xFD, bytes([page]))
    bus.writeto_mem(0x50, 0, registers)
board.show()
for _ in range(100):
    board.advance(0.2)
    if subprocess.check_output(["env", "-u", "LD_PRELOAD", "sh", "-c", FIND_RED]) != b"0":
        break
else:
    raise SystemExit("the window never showed the red LED")
