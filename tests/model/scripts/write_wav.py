"""Writes a WAV file that holds one second of a constant level, for a 3731's IN pin.

Usage: write_wav.py FILE VOLTS BYTES_PER_SAMPLE CHANNELS

VOLTS is relative to the pin's bias.
"""
import sys
import wave

RATE_HZ = 11025
FULL_SCALE_VOLTS = 1.6


def main() -> None:
    path, volts = sys.argv[1], float(sys.argv[2])
    width, channels = int(sys.argv[3]), int(sys.argv[4])
    level = round(volts / FULL_SCALE_VOLTS * (1 << (8 * width - 1)))
    if width == 1:
        sample = bytes([level + 128])  # In a WAV file, 8-bit samples are unsigned.
    else:
        sample = level.to_bytes(width, "little", signed=True)
    with wave.open(path, "wb") as file:
        file.setnchannels(channels)
        file.setsampwidth(width)
        file.setframerate(RATE_HZ)
        file.writeframes(sample * channels * RATE_HZ)


main()
