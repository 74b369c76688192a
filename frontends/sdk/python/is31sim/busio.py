"""A simulated bus that behaves like CircuitPython's busio.I2C."""
from __future__ import annotations

from typing import TYPE_CHECKING

from .buffers import ADDRESS_MASK, is_acknowledged, bytes_of, error_of, writable_view, scan_bus
from .handle import Handle, NackError

if TYPE_CHECKING:
    from .buffers import Buffer, WritableBuffer

DEFAULT_HZ = 100_000


def slice_to_read_into(buffer: WritableBuffer, start: int, end: int | None) -> memoryview:
    room = writable_view(buffer)[start:end]
    if len(room) == 0:
        raise ValueError("the buffer to read into must have room for at least one byte")
    return room


class I2C:
    def __init__(self, handle: Handle, frequency: int = DEFAULT_HZ) -> None:
        handle.set_speed(frequency)
        self._handle = handle
        self._is_locked = False
        self._is_deinitialised = False

    def deinit(self) -> None:
        self._is_deinitialised = True

    def __enter__(self) -> I2C:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def _check_initialised(self) -> None:
        if self._is_deinitialised:
            raise ValueError("this I2C object has been deinitialised; create a new one")

    def _check_lock(self) -> None:
        self._check_initialised()
        if not self._is_locked:
            raise RuntimeError("the bus must be locked before it is used; call try_lock() first")

    def try_lock(self) -> bool:
        self._check_initialised()
        was_locked, self._is_locked = self._is_locked, True
        return not was_locked

    def unlock(self) -> None:
        self._check_initialised()
        self._is_locked = False

    def probe(self, address: int) -> bool:
        self._check_lock()
        return is_acknowledged(self._handle, address)

    def scan(self) -> list[int]:
        self._check_lock()
        return scan_bus(self._handle)

    def _transfer(self, address: int, out: bytes | None, room: memoryview | None) -> None:
        try:
            if out is not None:
                self._handle.write(address & ADDRESS_MASK, out, stop=room is None)
            if room is not None:
                room[:] = self._handle.read(address & ADDRESS_MASK, len(room))
        except NackError as nack:
            raise error_of(nack) from None

    def writeto(
        self, address: int, buffer: Buffer, *, start: int = 0, end: int | None = None
    ) -> None:
        self._check_lock()
        self._transfer(address, bytes_of(buffer)[start:end], None)

    def readfrom_into(
        self, address: int, buffer: WritableBuffer, *, start: int = 0, end: int | None = None
    ) -> None:
        self._check_lock()
        self._transfer(address, None, slice_to_read_into(buffer, start, end))

    def writeto_then_readfrom(
        self, address: int, out_buffer: Buffer, in_buffer: WritableBuffer, *,
        out_start: int = 0, out_end: int | None = None,
        in_start: int = 0, in_end: int | None = None,
    ) -> None:
        self._check_lock()
        out = bytes_of(out_buffer)[out_start:out_end]
        self._transfer(address, out, slice_to_read_into(in_buffer, in_start, in_end))
