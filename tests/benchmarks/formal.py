"""The proofs for all sizes, beside Coq's own parallel build of the same files."""

import shutil
import subprocess
from pathlib import Path

from polyverify.paper.formal.coq import LIBRARY, copy_sources
from polyverify.paper.formal.verification import SOURCES
from tests.benchmarks.harness import measured, polyverify, report


def run():
    if shutil.which("coqc") is None:
        raise SystemExit("this suite needs Coq: install coq")
    ours = polyverify("verify --all-sizes")
    report("verify --all-sizes", ours, "120 s", ours.seconds <= 120)
    (folder := Path("coq")).mkdir()
    files = [f"{module}.v" for module in copy_sources(SOURCES, folder)]
    subprocess.run(["coq_makefile", "-Q", ".", LIBRARY, *files, "-o", "Makefile"], cwd=folder, check=True)
    report("coq_makefile and make -j2, reading no assumptions", measured(["make", "-s", "-j2", "-C", folder]))
