"""Prints the time whenever a 500 s interval timer expires, and never exits.

The argument, "sleep" or "pause", chooses whether it waits with or without a timeout.
"""
import signal
import sys
import time

signal.signal(signal.SIGALRM, lambda *_: print(round(time.monotonic())))
signal.setitimer(signal.ITIMER_REAL, 500, 500)
while True:
    if sys.argv[1] == "sleep":
        time.sleep(3000)
    else:
        signal.pause()
