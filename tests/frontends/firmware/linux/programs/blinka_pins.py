"""Makes the calls with which Blinka detects its board and drives pins.

It expects SDB on GPIO 4 and INTB on GPIO 17.
"""
import os
import sys
import types

try:
    import RPi
except ModuleNotFoundError:
    pass
else:
    assert "is31sim-" not in str(RPi.__file__), "only Blinka should get is31sim's RPi module"
    del sys.modules["RPi"]

assert os.environ["BLINKA_FORCEBOARD"] == "RASPBERRY_PI_4B"
assert os.environ["BLINKA_FORCECHIP"] == "BCM2XXX"
sys.modules["adafruit_blinka"] = types.ModuleType("adafruit_blinka")
GPIO = __import__("RPi").GPIO
GPIO.setmode(GPIO.BCM)
GPIO.setwarnings(False)
GPIO.setup(17, GPIO.IN)
GPIO.setup(17, GPIO.IN, pull_up_down=GPIO.PUD_UP)
GPIO.setup(4, GPIO.OUT)
assert (GPIO.input(17), GPIO.input(4)) == (1, 0)
GPIO.output(4, 1)
GPIO.setup(4, GPIO.OUT)
assert GPIO.input(4) == 1
