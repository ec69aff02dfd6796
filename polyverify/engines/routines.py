"""The calls into the engines' libraries, which run in a worker process.

Each takes an integer matrix A of full column rank, and gives the extreme rays of the pointed cone
{v : Av >= 0}. Rows are inserted in the order given, since that order decides the running time.
"""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib.util import find_spec
from math import lcm, prod

from polyverify.runtime.worker import die_with_parent

Matrix = Sequence[Sequence[int]]
Rays = Iterable[Sequence[int]]
_SMALL_MINOR = 2**20


def with_position_column(rows: Matrix) -> Matrix:
    """Puts each row's position first, in a coordinate fixed at 0, so that sorting keeps their order.

    The first row returned is the equation that fixes it.
    """
    equation = [1] + [0] * len(rows[0])
    numbered = [[position, *row] for position, row in enumerate(rows, start=2)]
    return [equation, *numbered]


def printed_rays(text: str) -> Iterator[list[int]]:
    """The rays in cddlib's V-representation, with their denominators cleared."""
    lines = [line.split() for line in text.splitlines()]
    for kind, *ray in lines[lines.index(["begin"]) + 2 : lines.index(["end"])]:
        if kind == "0":
            parts = [entry.partition("/") for entry in ray]
            scale = lcm(*(int(bottom) for _, _, bottom in parts if bottom))
            yield [int(top) * (scale // int(bottom or 1)) for top, _, bottom in parts]


def pycddlib_rays(rows: Matrix) -> Rays:
    import cdd
    import cdd.gmp

    matrix = cdd.gmp.matrix_from_array([[0, *row] for row in rows], rep_type=cdd.RepType.INEQUALITY)
    cone = cdd.gmp.polyhedron_from_matrix(matrix, row_order=cdd.RowOrderType.MIN_INDEX)
    # Printing is twice as fast as pycddlib's conversion to fractions.
    return printed_rays(str(cdd.gmp.copy_generators(cone)))


def cddexec_path() -> str | None:
    wheels = find_spec("sage_wheels")
    if wheels is None:
        return None
    for folder in wheels.submodule_search_locations or []:
        for name in ("cddexec_gmp", "cddexec_gmp.exe"):
            if os.path.exists(path := os.path.join(folder, "bin", name)):
                return path
    return None


def cddexec_rays(rows: Matrix) -> Rays:
    import subprocess

    numbered = with_position_column(rows)
    lines = ["H-representation", "linearity 1 1", "begin", f"{len(numbered)} {len(numbered[0]) + 1} rational"]
    lines += ["0 " + " ".join(map(str, row)) for row in numbered]
    run = subprocess.run(
        [cddexec_path() or "cddexec_gmp", "--rep"],
        input="\n".join([*lines, "end", ""]),
        capture_output=True,
        text=True,
        preexec_fn=die_with_parent if sys.platform == "linux" else None,
    )
    if run.returncode or "end" not in run.stdout:
        sys.exit(f"cddexec_gmp ended with status {run.returncode}: {run.stderr.strip()[-200:]}")
    return (ray[1:] for ray in printed_rays(run.stdout))


def ppl_rays(rows: Matrix) -> Rays:
    import ppl

    equation, *inequalities = with_position_column(rows)
    system = ppl.Constraint_System(ppl.Linear_Expression(equation, 0) == 0)
    for row in inequalities:
        system.insert(ppl.Linear_Expression(row, 0) >= 0)
    generators = ppl.C_Polyhedron(system).minimized_generators()
    return (tuple(map(int, ray.coefficients()[1:])) for ray in generators if ray.is_ray())


def has_large_numbers(rows: Matrix) -> bool:
    """Whether the entries of some minor may have a large product."""
    by_column = [max(1, *map(abs, column)) for column in zip(*rows)]
    by_row = sorted(max(1, *map(abs, row)) for row in rows)[-len(by_column) :]
    return min(prod(by_column), prod(by_row)) > _SMALL_MINOR


def normaliz_rays(rows: Matrix, threads: int = 1, keep_order: bool = False) -> Rays:
    import PyNormaliz_cpp as normaliz

    normaliz.NmzSetNumberOfNormalizThreads(threads)
    # The rays are the facets of the cone that the rows span, for which Normaliz can keep their order.
    cone = normaliz.NmzCone(cone=[list(row) for row in rows])
    goals = ["SupportHyperplanes", "KeepOrder"] if keep_order else ["SupportHyperplanes"]
    # Normaliz tries 64 bits first. It overlooks an overflow that wraps to a small number, and loses facets.
    normaliz.NmzCompute(cone, [*goals, "BigInt"] if has_large_numbers(rows) else goals)
    rays: Rays = normaliz.NmzResult(cone, "SupportHyperplanes")
    return rays


def python_rays(rows: Matrix) -> Rays:
    from polyverify.checker.enumeration import enumerated

    return enumerated(len(rows[0]), (), map(tuple, rows), spend=lambda _: None).rays.values()


ROUTINES: dict[str, Callable[[Matrix], Rays]] = {
    "pycddlib": pycddlib_rays,
    "cddexec": cddexec_rays,
    "ppl": ppl_rays,
    "python": python_rays,
}


def rays_by(routine: str, threads: int, rows: Matrix) -> list[tuple[int, ...]]:
    if routine in ("normaliz", "normaliz, in order"):
        return list(map(tuple, normaliz_rays(rows, threads, keep_order=routine != "normaliz")))
    return list(map(tuple, ROUTINES[routine](rows)))
