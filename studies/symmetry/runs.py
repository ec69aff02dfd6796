"""Which solves the study makes, and the CSV file that keeps them, so that it can be resumed."""

import csv
import math
import statistics
import tempfile
import time
from collections.abc import Iterable
from itertools import product
from pathlib import Path
from typing import NamedTuple

import polyverify as pv
from studies.symmetry.instances import FAMILIES, instance
from studies.symmetry.solving import solve, write_for_solvers

RESULTS = Path(__file__).with_name("results.csv")
LIMIT = 10.0  # CPU seconds for each solve
HARD = 5.0  # A family's size is the first on its ladder at which plain HiGHS needs this long for two pilots.
PILOTS, ORDER_SEEDS, SEEDS = (0, 98, 99), (1, 2, 3), (1, 2, 3, 4, 5)
FORMS, ORDERS = ("columns", "compact", "flow"), ("linked", "weight", "model")


class Setting(NamedTuple):
    solver: str
    own_symmetry: str  # "on" or "off"
    form: str = "none"  # or one of FORMS, or "cuts"
    order: str = ""


class Case(NamedTuple):
    family: str
    size: int
    seed: int


class Run(NamedTuple):
    """`our_seconds` are those of `break_symmetry`: detection, the new rows and the checker."""

    solver_seconds: float
    our_seconds: float
    value: float | None
    nodes: int | None

    @property
    def seconds(self) -> float:
        return self.solver_seconds + self.our_seconds


Runs = dict[tuple[Case, Setting], Run]
PLAIN = Setting("HiGHS", "on")


def shifted_mean(seconds: Iterable[float]) -> float:
    """The geometric mean with a shift of one second, which keeps the easy instances from deciding it."""
    return statistics.geometric_mean(value + 1 for value in seconds) - 1


def load() -> Runs:
    if not RESULTS.exists():
        return {}
    runs = {}
    for row in csv.DictReader(RESULTS.read_text(encoding="utf-8").splitlines()):
        case = Case(row["family"], int(row["size"]), int(row["seed"]))
        solved = (float(row["value"]), int(row["nodes"])) if row["value"] else (None, None)
        setting = Setting(*(row[field] for field in Setting._fields))
        runs[case, setting] = Run(float(row["solver_seconds"]), float(row["our_seconds"]), *solved)
    return runs


def _measured(case: Case, setting: Setting) -> Run:
    model, cuts, ours = instance(*case), [], 0.0
    if setting.form != "none":
        break_symmetry = pv.break_symmetry  # Imported on first use, which is no part of the work.
        began = time.process_time()
        result = break_symmetry(model, form=setting.form.replace("cuts", "columns"), order=setting.order)
        ours = time.process_time() - began
        model, cuts = (model, result.orbitopes) if setting.form == "cuts" else (result.model, [])
    with tempfile.TemporaryDirectory() as folder:
        write_for_solvers(model, path := f"{folder}/model.mps")
        seconds, value, nodes = solve(setting.solver, path, LIMIT, setting.own_symmetry == "on", cuts)
    return Run(round(seconds, 3), round(ours, 3), value if value is None else round(value, 3), nodes)


def _run(runs: Runs, case: Case, setting: Setting) -> Run:
    if (case, setting) not in runs:
        run = runs[case, setting] = _measured(case, setting)
        with RESULTS.open("a", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            if not file.tell():
                writer.writerow([*Case._fields, *Setting._fields, *Run._fields])
            writer.writerow([*case, *setting, *run])
        print(*case, *setting, f"{run.seconds:.2f} s", flush=True)
    return runs[case, setting]


def _is_hard(runs: Runs, family: str, size: int) -> bool:
    """By the majority of three pilots, of which the last is solved only to break a tie."""
    hard = (_run(runs, Case(family, size, seed), PLAIN).seconds >= HARD for seed in PILOTS)
    first, second = next(hard), next(hard)
    return first if first == second else next(hard)


def cases(runs: Runs, seeds: Iterable[int] = SEEDS) -> list[Case]:
    """The sizes are chosen by the pilots alone, in which no form takes part."""
    sizes = {}
    for family, (_, ladder) in FAMILIES.items():
        sizes[family] = next((size for size in ladder if _is_hard(runs, family, size)), ladder[-1])
    return [Case(family, size, seed) for seed in seeds for family, size in sizes.items()]


def order_settings(order: str) -> list[Setting]:
    return [Setting("HiGHS", "on", form, order) for form in ("columns", "compact")]


def best_order(runs: Runs) -> str:
    def mean(order: str) -> float:
        pairs = product(cases(runs, ORDER_SEEDS), order_settings(order))
        return shifted_mean(_run(runs, *pair).seconds for pair in pairs)

    return min(ORDERS, key=mean)


def form_settings(order: str) -> list[Setting]:
    """HiGHS takes no cuts from a callback, and SCIP's own symmetry handling cannot be combined with ours."""
    settings = []
    for solver, own in product(("HiGHS", "SCIP"), ("on", "off")):
        settings += [Setting(solver, own), *(Setting(solver, own, form, order) for form in FORMS)]
    return [*settings, Setting("SCIP", "off", "cuts", order)]


def complete() -> Runs:
    """Makes the solves that the CSV file lacks: the pilots, then the orders, then the forms."""
    runs = load()
    for case, setting in product(cases(runs), form_settings(best_order(runs))):
        _run(runs, case, setting)
    for case in cases(runs):
        values = [run.value for (other, _), run in runs.items() if other == case and run.value is not None]
        if values and not math.isclose(min(values), max(values), abs_tol=0.01):
            raise RuntimeError(f"the solves of {case} disagree on the optimum: {sorted(set(values))}")
    return runs
