"""Enumerates the rays of a cone by the engines, or by symmetry class where that is faster.

The engines start at once and are never restarted. If they take long, a thread looks for symmetry beside
them. Either way the rays are the same, and in the same order.
"""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.engines.cones import DoubleDescription, double_description, echelon_constant_last
from polyverify.runtime.routes import Route, race
from polyverify.symmetry.groups import bliss

if TYPE_CHECKING:
    from polyverify.symmetry.classes.expansion import RayClasses

HEAD_START = 600_000  # microseconds for which the engines run alone
_MAX_ROWS, _MAX_WIDTH = 10_000, 200
_PRIME, _SAMPLED = 2**61 - 1, 200


def _looks_symmetric(rows: Sequence[Vector]) -> bool:
    """Whether rows share the invariant v^T Q^-1 v. This takes less time than importing NumPy."""
    from flint import fmpz_mat, nmod_mat

    matrix = fmpz_mat(list(rows))
    sample = nmod_mat(list(rows[:: len(rows) // _SAMPLED + 1]), _PRIME)
    try:
        products = sample * nmod_mat(matrix.transpose() * matrix, _PRIME).inv() * sample.transpose()
    except ZeroDivisionError:
        return False
    return 2 * len({int(products[k, k]) for k in range(sample.nrows())}) <= int(sample.nrows())


def _by_symmetry(
    inequalities: Sequence[Vector], equations: Sequence[Vector], width: int
) -> "RayClasses | None":
    lines = echelon_constant_last(linalg.kernel([*inequalities, *equations], width))
    across_lines = [tuple(int(k == pivot) for k in range(width)) for pivot in lines]
    basis = linalg.kernel([*equations, *across_lines], width)
    rows = linalg.products(inequalities, basis) if len(basis) < width else list(inequalities)
    if len(basis) < 3 or not _looks_symmetric(rows):
        return None
    bliss.warm_up()  # Its worker starts while NumPy is imported.
    from polyverify.symmetry.classes.expansion import ray_classes

    return ray_classes(rows, basis, list(lines.values()))


def described(
    inequalities: Sequence[Vector], equations: Sequence[Vector], width: int, engine: str, ordered: bool
) -> "DoubleDescription | RayClasses":
    """Like `double_description`. A named engine always works alone."""
    if engine != "auto" or len(inequalities) > _MAX_ROWS or width > _MAX_WIDTH:
        return double_description(inequalities, equations, width, engine, ordered)
    plainly: Route[DoubleDescription | RayClasses] = Route(
        "the engines", partial(double_description, inequalities, equations, width, engine, ordered)
    )
    by_symmetry: Route[DoubleDescription | RayClasses] = Route(
        "a search by symmetry", partial(_by_symmetry, inequalities, equations, width), HEAD_START
    )
    answer = race([plainly], background=by_symmetry)
    assert answer is not None
    return answer
