"""Kills a child process in the middle of a transfer, and checks that the bus still works.

At 100 kHz in real time, each of the child's transfers lasts 0.7 s. The child is never waited for,
so it remains as a zombie.
"""
import fcntl
import os
import signal
import time

I2C_SLAVE = 0x703

bus = os.open("/dev/i2c-1", os.O_RDWR)
fcntl.ioctl(bus, I2C_SLAVE, 0x50)
child = os.fork()
while child == 0:
    os.write(bus, bytes(8000))
time.sleep(0.2)
os.kill(child, signal.SIGKILL)
os.write(bus, b"\xFE\xC5")
os.write(bus, b"\xFE")
print(os.read(bus, 1).hex())
