"""Prints a table like the export of Saleae Logic 2's I2C analyser, with no sign of message ends.

Each argument is MESSAGES,BYTES,MICROSECONDS: that many writes of that many bytes each, with that
time per byte. Two and a half byte times pass between one message and the next."""
import sys


def main() -> None:
    print("Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK")
    now_us = 0.0
    for group in sys.argv[1:]:
        messages, length, byte_us = map(int, group.split(","))
        for _ in range(messages):
            for index in range(length):
                now_us += byte_us * (2.5 if index == 0 else 1)
                print(f"{now_us / 1e6},0,0x50,0x07,Write,ACK")


main()
