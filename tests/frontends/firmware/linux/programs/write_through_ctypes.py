"""Writes two bytes to the bus through ctypes, and prints the result of write().

The argument names the library to load. Without one, it uses ctypes.CDLL(None).
"""
import ctypes
import os
import sys

I2C_SLAVE = 0x703

libc = ctypes.CDLL(sys.argv[1] if sys.argv[1:] else None)
bus = os.open("/dev/i2c-1", os.O_RDWR)
libc.ioctl(bus, I2C_SLAVE, 0x50)
print(libc.write(bus, b"\xFE\xC5", 2))
