"""Makes the common mistake of selecting 0xA0, the 8-bit form of the address 0x50."""
import fcntl
import os

I2C_SLAVE = 0x703

fcntl.ioctl(os.open("/dev/i2c-1", os.O_RDWR), I2C_SLAVE, 0xA0)
