"""Timing of commands and calls, and the peers' input files."""

import os
import shutil
import statistics
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent


class Run(NamedTuple):
    seconds: float
    megabytes: float
    capped: bool = False

    def __str__(self):
        return (
            f"over {self.seconds:.0f} s (capped)"
            if self.capped
            else f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"
        )


def measured(command, cap=600, repeats=1, statuses=(0,)):
    """The median run. Memory is the peak of the largest process."""
    runs = []
    for _ in range(repeats):
        began = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, HERE / "launch.py", *map(str, command)], stdout=subprocess.PIPE, text=True
        )
        timer = threading.Timer(cap, process.terminate)
        timer.start()
        answer = process.communicate()[0].split()
        timer.cancel()
        if not answer:
            return Run(time.perf_counter() - began, 0, True)
        if int(answer[0]) not in statuses:
            raise SystemExit(f"{' '.join(map(str, command))} ended with status {answer[0]}")
        runs.append(Run(float(answer[1]), float(answer[2])))
    return sorted(runs)[len(runs) // 2]


def polyverify(arguments, **options):
    return measured(
        [os.path.join(os.path.dirname(sys.executable), "polyverify"), *arguments.split()], **options
    )


def bare(engine, *paths, **options):
    return measured([sys.executable, HERE / "bare_engine.py", engine, *paths], **options)


def normaliz(system, **options):
    if shutil.which("normaliz") is None:
        raise SystemExit("this suite needs Normaliz: install normaliz-bin")
    lines = [f"amb_space {len(system.variables)}"]
    for keyword, equation in (("inhom_inequalities", False), ("inhom_equations", True)):
        forms = [row.form() for row in system.rows if row.is_equation == equation]
        lines += [f"{keyword} {len(forms)}"] * bool(forms)
        lines += [" ".join(str(form.get(name, 0)) for name in (*system.variables, "")) for form in forms]
    Path("peer.in").write_text("\n".join(lines) + "\n")
    return measured(["normaliz", "--SupportHyperplanes", "-x=2", "peer.in"], **options)


def timed(call, repeats=5):
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        call()
        seconds.append(time.perf_counter() - began)
    return statistics.median(seconds)


def report(what, figure, target=None, met=None):
    outcome = "" if target is None else f"   [{'met' if met else 'MISSED'}: {target}]"
    print(f"  {what:62} {figure}{outcome}", flush=True)
