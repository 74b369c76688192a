"""Tests of the three bus classes.

The smbus stand-ins are compared with the real modules running under `is31sim run`. The expected
values for the other two come from the source code of CircuitPython's busio and MicroPython's
machine.
"""
import errno
import os
import subprocess
import sys
from pathlib import Path

import is31sim
import pytest


def output(*command, **keywords):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **keywords).stdout


@pytest.fixture
def board():
    return is31sim.Board("is31fl3733")


def test_smbus_matches_the_real_modules_in_results_errors_and_traffic(tmp_path):
    program = Path(__file__).parent / "programs/smbus_calls.py"
    plain = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
    run = ["is31sim", "run", "--board", "is31fl3733", "--record", tmp_path / "real.trace", "--"]
    real = output(*run, "/usr/bin/python3", program, env=plain)
    assert "read_byte_data 197" in real
    assert output(sys.executable, program, tmp_path / "ours.trace") == real
    decoded = [output("is31sim", "decode", "--raw", tmp_path / f"{name}.trace", env=plain)
               for name in ("real", "ours")]
    assert decoded[0] == decoded[1]


def test_an_8_bit_address_is_explained_and_a_nacked_byte_is_an_error(board):
    with pytest.raises(OSError, match="0xa0.*8-bit.*0x50"):
        board.smbus().write_quick(0xA0)
    board.inject_nack(after=2)
    with pytest.raises(OSError) as caught:
        board.smbus().write_byte_data(0x50, 0, 0)
    assert caught.value.errno == errno.EIO


def test_busio_needs_its_lock_and_slices_its_buffers(board):
    bus = board.busio()
    with pytest.raises(RuntimeError, match="lock"):
        bus.writeto(0x50, b"")
    assert bus.try_lock() and not bus.try_lock()
    bus.writeto(0x50, b"\x00\xfe\xc5\x00", start=1, end=-1)
    assert board.now == pytest.approx((1 + 3 * 9 + 1) / 100e3)
    buffer = bytearray(b"\xfe\x00\x00")
    bus.writeto_then_readfrom(0x50, buffer, buffer, out_end=1, in_start=1, in_end=2)
    assert buffer == b"\xfe\xc5\x00"
    assert bus.scan() == [0x50] and not bus.probe(0x51)
    with pytest.raises(OSError) as caught:
        bus.writeto(0x51, b"")
    assert caught.value.errno == errno.ENODEV
    with pytest.raises(TypeError):
        bus.writeto(0x50, [0, 1])
    with pytest.raises(TypeError):
        bus.readfrom_into(0x50, b"\0")
    with pytest.raises(ValueError):
        bus.readfrom_into(0x50, buffer, end=0)
    bus.deinit()
    with pytest.raises(ValueError):
        bus.try_lock()


def test_machine_counts_the_acknowledges_and_sends_the_pointer_high_byte_first(board):
    bus = board.machine()
    assert bus.scan() == [0x50]
    bus.writeto_mem(0x50, 0xFEC5, b"", addrsize=16)
    assert bus.readfrom_mem(0x50, 0xFE, 1) == b"\xc5"
    assert bus.writevto(0x50, (b"\xfd", bytearray([1]))) == 2
    for acknowledged in range(4):
        board.inject_nack(after=1 + acknowledged)
        assert bus.writeto(0x50, b"\x00abcd") == acknowledged
    assert [board.peek(0x50, 1, register) for register in range(3)] == [97, 98, 0]
    with pytest.raises(OSError) as caught:
        bus.readfrom_into(0x51, bytearray(1))
    assert caught.value.errno == errno.ENODEV
    with pytest.raises(ValueError):
        bus.writeto_mem(0x50, 0, b"", addrsize=12)
