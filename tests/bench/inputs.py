"""The benchmark's inputs: 3733s that are sent random pictures, as twelve bursts each."""
import random
import zipfile
from collections.abc import Iterator
from pathlib import Path

Message = tuple[int, bytes]  # an address, and what is written to it

SAMPLE_HZ, SAMPLES_A_BIT, PICTURE_HZ, CHUNK = 4_000_000, 10, 60, 4 << 20


def on_page(address: int, page: int, *writes: bytes) -> list[Message]:
    return [(address, data) for data in (b"\xfe\xc5", bytes([0xFD, page]), *writes)]


def traffic(pictures: int, chips: int = 1) -> Iterator[list[Message]]:
    """The set-up, and then each picture, for one chip after the other."""
    addresses = range(0x50, 0x50 + chips)
    yield [
        message
        for address in addresses
        for message in on_page(address, 0, b"\0" + b"\xff" * 24) + on_page(address, 3, b"\0\1\x80")
    ]
    dice = random.Random(3733)
    for number in range(pictures):
        bursts = (bytes([16 * row]) + dice.randbytes(16) for row in range(12))
        yield on_page(addresses[number % chips], 1, *bursts)


def write_trace(path: Path, pictures: int, chips: int = 1, rounds_a_second: int = 0) -> None:
    """On a 1 MHz bus, which is never idle unless a rate is given."""
    with path.open("w") as out:
        out.writelines(f"chip is31fl3733 {0x50 + chip}\n" for chip in range(chips))
        out.write("speed 1M\n")
        for number, messages in enumerate(traffic(pictures, chips)):
            for address, data in messages:
                out.write(f"w{len(data)}@{address:#x} 0x{data.hex(' ').replace(' ', ' 0x')}\n")
            if rounds_a_second and number % chips == 0:
                out.write(f"at {(number // chips + 1) * 10**9 // rounds_a_second}ns\n")


def levels(scl: str, sda: str) -> bytes:
    return bytes(int(clock) | int(data) << 1 for clock, data in zip(scl, sda))


def byte_samples(value: int) -> bytes:
    return b"".join(levels("0000111100", bit * SAMPLES_A_BIT) for bit in f"{value:08b}0")


def frames(pictures: int) -> Iterator[bytes]:
    """A 400 kHz bus at 4 MHz, with SCL in bit 0 and SDA in bit 1."""
    start, stop = levels("11111111111100", "11111111000000"), levels("0000111111111111", "0000000011111111")
    table = [byte_samples(value) for value in range(256)]
    for number, messages in enumerate(traffic(pictures)):
        busy = b"".join(
            start + b"".join(table[value] for value in (address << 1, *data)) + stop
            for address, data in messages
        )
        yield busy.ljust(SAMPLE_HZ // PICTURE_HZ if number else 0, b"\3")


def write_session(path: Path, pictures: int) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        keys = {"capturefile": "logic-1", "total probes": 2, "samplerate": SAMPLE_HZ}
        keys |= {"probe1": "SCL", "probe2": "SDA", "unitsize": 1}
        archive.writestr("metadata", "[device 1]\n" + "".join(f"{k}={v}\n" for k, v in keys.items()))
        held, chunks = bytearray(), 0
        for frame in frames(pictures):
            held += frame
            if len(held) > CHUNK:
                archive.writestr(f"logic-1-{(chunks := chunks + 1)}", held[:CHUNK])
                del held[:CHUNK]
        archive.writestr(f"logic-1-{chunks + 1}", held)


def write_dump(path: Path, pictures: int) -> None:
    """The same as a VCD, in units of 10 ns, so 25 to a sample."""
    with path.open("w") as out:
        out.write("$timescale 10 ns $end\n$var wire 1 c SCL $end\n$var wire 1 d SDA $end\n")
        out.write("$enddefinitions $end\n")
        first, before = 0, 0
        for frame in frames(pictures):
            for sample, now in enumerate(frame.rstrip(b"\3") + b"\3", first):
                if now != before:
                    changes = [f"{now >> i & 1}{code}" for i, code in enumerate("cd") if (now ^ before) >> i & 1]
                    print(f"#{25 * sample}", *changes, file=out)
                    before = now
            first += len(frame)
        print(f"#{25 * first}", file=out)
