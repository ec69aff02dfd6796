"""Prints the path of the newest Python on the PATH or in pyenv, which may be the one that runs this."""

import os
import re
import subprocess
import sys
from pathlib import Path

# Fails where no virtual environment can be made, and for builds that libraries have no wheels for.
REPORT_VERSION = """
import ensurepip, ssl, sys, sysconfig
assert sys.implementation.name == "cpython" and sys.version_info.releaselevel == "final"
assert not sysconfig.get_config_var("Py_GIL_DISABLED")
print(*sys.version_info[:3])
"""


def version_of(python: Path) -> tuple[int, ...]:
    """Empty if it is of no use, like pyenv's shim for a version that is not selected."""
    try:
        run = subprocess.run([python, "-c", REPORT_VERSION], capture_output=True, text=True)
    except OSError:
        return ()
    return tuple(map(int, run.stdout.split())) if run.returncode == 0 else ()


pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
folders = [*map(Path, os.get_exec_path()), *sorted(pyenv.glob("versions/*/bin"))]
found = [path for folder in folders for path in sorted(folder.glob("python3*"))]
pythons = [path for path in found if re.fullmatch(r"python3(\.\d+)?", path.name)]
print(max([Path(sys.executable), *pythons], key=version_of))
