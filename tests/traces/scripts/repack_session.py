"""Copies the sigrok session t.sr to u.sr, with wider samples and a different size of chunk.

The arguments are the bytes per sample, the samples per chunk, STORED or DEFLATED, and the number of
idle samples to add at the start. The chunks are stored in reverse order."""
import sys
import zipfile

COMPRESSIONS = {"STORED": zipfile.ZIP_STORED, "DEFLATED": zipfile.ZIP_DEFLATED}


def main() -> None:
    unit = int(sys.argv[1])
    chunk_size = unit * int(sys.argv[2])
    compression = COMPRESSIONS[sys.argv[3]]
    idle_samples = int(sys.argv[4])

    with zipfile.ZipFile("t.sr") as original:
        metadata = original.read("metadata").decode()
        narrow = b"".join(original.read(name) for name in original.namelist() if "logic" in name)

    samples = [bytes([sample]).ljust(unit, b"x") for sample in narrow]
    wide = samples[0] * idle_samples + b"".join(samples)

    with zipfile.ZipFile("u.sr", "w", compression) as copy:
        copy.writestr("metadata", metadata.replace("unitsize=1", f"unitsize={unit}"))
        for start in reversed(range(0, len(wide), chunk_size)):
            copy.writestr(f"logic-1-{start // chunk_size + 1}", wide[start:start + chunk_size])


main()
