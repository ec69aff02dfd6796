"""Measures polyverify beside its peers: `make benchmark`, or `make benchmark ARGS="points proofs"`."""

import compileall
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import polyverify

# A suite is a module of this folder that has a function `run`.
SUITES = sorted(
    path.stem for path in Path(__file__).parent.glob("[a-z]*.py") if "\ndef run(" in path.read_text()
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SUITES):
        sys.exit(f"unknown suite {min(unknown)}: choose from {', '.join(SUITES)}")
    compileall.compile_dir(Path(polyverify.__file__).parent, quiet=1)  # as installing it would
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name in sys.argv[1:] or SUITES:
            print(f"\n{name}", flush=True)
            import_module(f"tests.benchmarks.{name}").run()
