"""Check that this Python and this machine can run gaitnb, and only then create its environment.

Usage: PYTHON scripts/make_venv.py FOLDER [--this-python]

`make` runs this with whatever `python3` is, so it keeps to what an old Python can read. An
environment that is there already is kept if it will do, and with --this-python only if it has this
Python's version.
"""

import platform
import re
import subprocess
import sys
from pathlib import Path

SUPPORTED = ("3.11", "3.12", "3.13")


def obstacle(system: str, machine: str, macos: str, glibc: str) -> str:
    """Why the pinned PyTorch has no wheel for a machine, or nothing if it has."""

    def is_before(version: str, *least: int) -> bool:
        return bool(version) and tuple(map(int, version.split(".")[:2])) < least

    if system == "Darwin" and machine != "arm64":
        return "PyTorch no longer supports Intel Macs, nor an Intel Python on Apple Silicon"
    if system == "Darwin" and is_before(macos, 14):
        return "PyTorch needs macOS 14 or later"
    if system == "Linux" and is_before(glibc, 2, 28):
        return "PyTorch needs a Linux with glibc 2.28 or later"
    return ""


def version_in(folder: Path) -> str:
    """Of the environment's Python, or nothing if that does not start or has no pip."""
    command = [str(folder / "bin" / "python"), "-c", "import pip, sys; print(sys.version)"]
    try:
        said = subprocess.check_output(command, stderr=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        return ""
    return ".".join(re.findall(r"\d+", said.decode())[:2])


def main(folder: Path, this_python: bool) -> None:
    own, there = ".".join(platform.python_version_tuple()[:2]), version_in(folder)
    if there in SUPPORTED and (there == own or not this_python):
        return
    if own not in SUPPORTED:
        sys.exit(
            f"gaitnb needs Python {SUPPORTED[0]} to {SUPPORTED[-1]}, and {sys.executable} is "
            f"{own}. Install one of those, and name it: make PYTHON=python3.12 ..."
        )
    machine = (platform.system(), platform.machine(), platform.mac_ver()[0], platform.libc_ver()[1])
    if obstacle(*machine):
        sys.exit(f"{obstacle(*machine)}. You can use Colab: see book/guide/install.md.")
    is_ours = (folder / "pyvenv.cfg").is_file()  # any other folder is never emptied
    command = [sys.executable, "-m", "venv", *(["--clear"] if is_ours else []), str(folder)]
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main(Path(sys.argv[1]), "--this-python" in sys.argv)
