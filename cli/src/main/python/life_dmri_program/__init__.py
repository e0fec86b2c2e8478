"""Holds the program and its Java runtime. It lies apart from life_dmri so that the command starts without NumPy."""

import contextlib
import os
import subprocess
import sys
from pathlib import Path

_ROOT = Path(__file__).parent


def launcher() -> Path:
    """The script that starts the program."""
    jar = _ROOT / "lib" / "life.jar"
    # The class archive shortens each start only while the jar has the time of its build, which pip does not keep.
    with contextlib.suppress(OSError):
        built = int(jar.with_suffix(".time").read_text())
        if int(jar.stat().st_mtime) != built:
            os.utime(jar, (built, built))
    return _ROOT / "bin" / ("life.cmd" if os.name == "nt" else "life")


def main() -> None:
    """The command life."""
    command = [str(launcher()), *sys.argv[1:]]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)
