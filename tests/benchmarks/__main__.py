"""Measures polyverify beside its peers: `make benchmark`, or `make benchmark ARGS="points proofs"`."""

import compileall
import os
import sys
import tempfile
from pathlib import Path

import polyverify
from tests.benchmarks import enumeration, formulations, points, proofs, sweeps

SUITES = {
    module.__name__.rpartition(".")[2]: module
    for module in (enumeration, points, proofs, formulations, sweeps)
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SUITES):
        sys.exit(f"unknown suite {min(unknown)}: choose from {', '.join(SUITES)}")
    compileall.compile_dir(Path(polyverify.__file__).parent, quiet=1)  # as installing it would
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name in sys.argv[1:] or SUITES:
            print(f"\n{name}", flush=True)
            SUITES[name].run()
