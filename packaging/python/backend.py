"""The build backend that pip calls. It builds the module with CMake, and packs it as a wheel.

It needs no other Python package, so the module also installs on a machine with no network.
"""
from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ("CMakeLists.txt", "README.md", "base", "boards", "cmake", "docs", "frontends", "model",
           "packaging", "pyproject.toml", "sim", "traces")
NEEDS = "a C compiler, CMake, pkg-config and cJSON: apt install gcc cmake pkg-config libcjson-dev"


def version() -> str:
    return str(re.findall(r"is31sim VERSION ([\d.]+)", (ROOT / "CMakeLists.txt").read_text())[0])


def metadata() -> str:
    return (
        f"Metadata-Version: 2.1\nName: is31sim\nVersion: {version()}\n"
        "Summary: Simulated IS31FL3731, IS31FL3733 and related LED drivers, for testing\n"
        "Requires-Python: >=3.10\nDescription-Content-Type: text/markdown\n\n"
    ) + (ROOT / "docs/python.md").read_text(encoding="utf-8")


def build_package(folder: Path) -> dict[str, bytes]:
    """Builds the module in `folder`. Returns its files' contents, by their names in the wheel."""
    jobs = str(os.cpu_count() or 1)
    steps = (
        ["cmake", "-S", str(ROOT), "-B", str(folder), "-DIS31SIM_TOOLS=OFF"],
        ["cmake", "--build", str(folder), "--parallel", jobs, "--target", "python_package"],
    )
    if shutil.which("cmake") is None or any(subprocess.call(step) != 0 for step in steps):
        raise SystemExit(f"is31sim: the library could not be built. It needs {NEEDS}")
    files = sorted((folder / "python/is31sim").iterdir())
    return {f"is31sim/{file.name}": file.read_bytes() for file in files}


def record_of(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    with tempfile.TemporaryDirectory() as folder:
        files = build_package(Path(folder))
    # The library is loaded with ctypes, so one wheel serves every version of Python.
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"is31sim-{version()}.dist-info"
    files[f"{info}/METADATA"] = metadata().encode()
    files[f"{info}/entry_points.txt"] = b"[pytest11]\nis31sim = is31sim.pytest_plugin\n"
    wheel = f"Wheel-Version: 1.0\nGenerator: is31sim\nRoot-Is-Purelib: false\nTag: {tag}\n"
    files[f"{info}/WHEEL"] = wheel.encode()
    record = "".join(record_of(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()
    name = f"is31sim-{version()}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory) / name, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    top = f"is31sim-{version()}"
    with tarfile.open(Path(sdist_directory) / f"{top}.tar.gz", "w:gz") as archive:
        for source in SOURCES:
            archive.add(ROOT / source, f"{top}/{source}")
        content = metadata().encode()
        entry = tarfile.TarInfo(f"{top}/PKG-INFO")
        entry.size = len(content)
        archive.addfile(entry, io.BytesIO(content))
    return f"{top}.tar.gz"
