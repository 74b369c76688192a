"""Checks that each of Python's ways to wait uses simulated time.

The waits add up to hours, so the test would time out if any of them used real time.
"""
import asyncio
import ctypes
import os
import select
import threading
import time

HOUR = 3600


def takes(seconds, call, *arguments):
    start = time.monotonic()
    call(*arguments)
    assert abs(time.monotonic() - start - seconds) < 0.01, (call, time.monotonic() - start)


def spin(seconds):
    end = time.time() + seconds
    while time.time() < end:
        pass


def two_threads():
    order = []

    def count(name, period):
        for _ in range(3):
            time.sleep(period)
            order.append(name)

    threads = [threading.Thread(target=count, args=pair) for pair in (("a", 300), ("b", 500))]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert "".join(order) == "abaabb", order


def woken_early():
    reader, writer = os.pipe()
    threading.Timer(200, os.write, (writer, b"x")).start()
    assert select.select([reader], [], [], HOUR)[0] == [reader]


def beside_a_busy_wait():
    """Check that a sleep ends on time while another thread busy-waits on the clock.

    The busy thread moves the clock far faster than real time, and the two threads compete for the
    global interpreter lock. So the sleep may end a little late, but not by more than 5 s.
    """
    thread = threading.Thread(target=spin, args=(60,))
    thread.start()
    start = time.monotonic()
    time.sleep(5)
    assert 5 <= time.monotonic() - start < 10, time.monotonic() - start
    thread.join()


def on_condition(seconds):
    condition, mutex = ctypes.create_string_buffer(64), ctypes.create_string_buffer(64)
    libc.pthread_mutex_lock(mutex)
    end = (ctypes.c_long * 2)(*divmod(time.time_ns() + seconds * 10**9, 10**9))
    while libc.pthread_cond_timedwait(condition, mutex, end) == 0:
        pass


libc = ctypes.CDLL(None)
takes(HOUR, time.sleep, HOUR)
takes(HOUR, libc.sleep, HOUR)
takes(900, libc.usleep, 900_000_000)
takes(HOUR, select.select, [], [], [], HOUR)
takes(HOUR, select.poll().poll, 1000 * HOUR)
takes(HOUR, asyncio.run, asyncio.sleep(HOUR))
takes(HOUR, threading.Event().wait, HOUR)
takes(HOUR, on_condition, HOUR)
takes(120, spin, 120)
takes(1500, two_threads)
takes(200, woken_early)
beside_a_busy_wait()
