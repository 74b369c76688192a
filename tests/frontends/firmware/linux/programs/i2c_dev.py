"""Checks that the simulated /dev/i2c-1 behaves like Linux's i2c-dev driver.

It expects a 3731 at 0x74, because that part's frame registers can be read back during shutdown.
"""
import ctypes
import errno
import fcntl
import os
import stat
import struct

import smbus
from smbus2 import SMBus, i2c_msg

SLAVE, TENBIT, FUNCS, RDWR, SMBUS = 0x703, 0x704, 0x705, 0x707, 0x720


def fails(code, call, *arguments):
    try:
        call(*arguments)
    except OSError as error:
        assert error.errno == code, error
    else:
        raise AssertionError(f"{call} did not fail")


assert stat.S_ISCHR(os.stat("/dev/i2c-1").st_mode) and os.access("/dev/i2c-1", os.W_OK)
fails(errno.ENOENT, os.open, "/dev/i2c-1234", os.O_RDWR)

fd = os.open("/dev/i2c-1", os.O_RDWR)
fails(errno.ENXIO, os.write, fd, b"\0")
fails(errno.EINVAL, fcntl.ioctl, fd, SLAVE, 0xE8)
fails(errno.ENOTTY, fcntl.ioctl, fd, 0x7FF, 0)
for request in (FUNCS, RDWR, SMBUS):
    fails(errno.EFAULT, fcntl.ioctl, fd, request, 0)
assert struct.unpack("L", fcntl.ioctl(fd, FUNCS, struct.pack("L", 0))) == (0x0EFF0009,)

# The I2C address belongs to the open file, so setting it through a duplicate descriptor in a child
# process also sets it here.
duplicate = os.dup(fd)
if os.fork() == 0:
    fcntl.ioctl(duplicate, SLAVE, 0x74)
    os._exit(0)
os.wait()
assert os.write(fd, b"\x24\1\2\3") == 4 and os.write(fd, b"\x25") == 1
assert os.read(duplicate, 2) == b"\2\3"
assert len(os.read(fd, 9000)) == 8192
fcntl.ioctl(fd, TENBIT, 1)
fcntl.ioctl(fd, SLAVE, 0x3FF)
fails(errno.EAFNOSUPPORT, os.read, fd, 1)
fails(errno.EBADF, os.write, os.open("/dev/i2c-1", os.O_RDONLY), b"\0")
os.close(fd)
assert os.open("/dev/null", os.O_RDWR) == fd and os.write(fd, b"x") == 1

for bus in (smbus.SMBus(1), SMBus(1)):
    bus.write_quick(0x74)
    fails(errno.ENXIO, bus.write_quick, 0x75)
    bus.write_word_data(0x74, 0x40, 0x1234)
    assert bus.read_byte_data(0x74, 0x40) == 0x34 and bus.read_byte(0x74) == 0x12
    assert bus.read_word_data(0x74, 0x40) == 0x1234
    bus.write_i2c_block_data(0x74, 0x50, list(range(32)))
    assert bus.read_i2c_block_data(0x74, 0x50, 32) == list(range(32))
    bus.write_byte(0x74, 0x55)
    assert bus.read_byte(0x74) == 5
    fails(errno.EOPNOTSUPP, bus.read_block_data, 0x74, 0x50)
assert bus.process_call(0x74, 0x50, 0x0100) == 0x0302

answer = i2c_msg.read(0x74, 2)
bus.i2c_rdwr(i2c_msg.write(0x74, [0x57]), answer)
assert list(answer) == [7, 8]
bus.i2c_rdwr(*[i2c_msg.write(0x74, [0])] * 42)
fails(errno.EINVAL, bus.i2c_rdwr, *[i2c_msg.write(0x74, [0])] * 43)
fails(errno.EINVAL, bus.i2c_rdwr)
fails(errno.EINVAL, bus.i2c_rdwr, i2c_msg.read(0x74, 8193))
block = ctypes.create_string_buffer(bytes([33]), 34)
too_long = struct.pack("BBIP", 0, 0, 8, ctypes.addressof(block))
fails(errno.EINVAL, fcntl.ioctl, bus.fd, SMBUS, too_long)

bus.pec = 1
fails(errno.EBADMSG, bus.read_byte_data, 0x74, 0x57)
bus.write_byte_data(0x74, 0x24, 5)
bus.pec = 0
bus.write_block_data(0x74, 0x30, [7, 8])
