"""What CircuitPython's and MicroPython's buses share: buffers, errors and the scan."""
from __future__ import annotations

import errno
import os
from array import array
from typing import TYPE_CHECKING

from .handle import Handle, Refused

if TYPE_CHECKING:
    WritableBuffer = bytearray | memoryview | array[int]
    Buffer = WritableBuffer | bytes | str

# Neither checks an address, and the bus has room for seven bits of it.
ADDRESS_MASK = 0x7F


def bytes_of(buffer: Buffer) -> bytes:
    """A list is no buffer, and both refuse it. A string is one."""
    return buffer.encode() if isinstance(buffer, str) else memoryview(buffer).tobytes()


def room_in(buffer: WritableBuffer) -> memoryview:
    view = memoryview(buffer)
    if view.readonly:
        raise TypeError("a read needs a buffer that can be written, such as a bytearray")
    return view.cast("B")


def error_of(refused: Refused) -> OSError:
    number = errno.ENODEV if refused.at_address else errno.EIO
    return OSError(number, os.strerror(number))


def answers(handle: Handle, address: int) -> bool:
    try:
        handle.write(address & ADDRESS_MASK, b"")
    except Refused:
        return False
    return True


def scan_bus(handle: Handle) -> list[int]:
    """The addresses outside this range are reserved."""
    return [address for address in range(0x08, 0x78) if answers(handle, address)]
