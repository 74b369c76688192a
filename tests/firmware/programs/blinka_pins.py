"""What Blinka does to find its board and to drive pins, with SDB on line 4 and INTB on line 17."""
import os
import sys
import types

try:
    import RPi
except ModuleNotFoundError:
    pass
else:
    assert "is31sim-" not in str(RPi.__file__), "only Blinka is to get the stand-in"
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
