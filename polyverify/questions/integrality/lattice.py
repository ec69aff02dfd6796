"""With lines, a minimal face is no single point. Which ones hold a point with integer marked variables?"""

from collections.abc import Sequence
from operator import mul

from polyverify.arithmetic import linalg
from polyverify.arithmetic.rationals import primitive
from polyverify.arithmetic.sparse import Sparse, combine, dot, sparse
from polyverify.errors import EngineError, LimitReached

MAX_MOVING = 2000


def _moving(marked: Sequence[str], lines: list[Sparse]) -> tuple[list[str], list[linalg.Vector]]:
    """The marked variables that change along a line, and a lattice basis of their constant integer forms."""
    changing = {name for line in lines for name in line}
    names = [name for name in marked if name in changing]
    if len(names) > MAX_MOVING:
        raise LimitReached(
            f"at most {MAX_MOVING:,} integer variables may change along the polyhedron's lines"
        )
    shadows = [primitive(line.get(name, 0) for name in names) for line in lines]
    return names, linalg.integer_kernel(shadows, len(names)) if names else []


def lattice_forms(marked: Sequence[str], lines: list[Sparse]) -> list[Sparse]:
    """Integer forms, constant on minimal faces. A face has such a point exactly if all are integers on it."""
    moving, lattice = _moving(marked, lines)
    fixed = set(marked) - set(moving)
    units: list[Sparse] = [{name: 1} for name in marked if name in fixed]
    return units + [sparse(moving, vector) for vector in lattice]


def slid_to_integers(points: list[Sparse], marked: Sequence[str], lines: list[Sparse]) -> list[Sparse]:
    """Each point moved along the lines until its marked variables are integers, which must be possible."""
    moving, lattice = _moving(marked, lines)
    if not moving:
        return points
    inverse = linalg.integer_right_inverse(lattice, len(moving))
    slid = []
    for point in points:
        values = [dot(sparse(moving, form), point) for form in lattice]
        targets = [sum(map(mul, values, (vector[k] for vector in inverse))) for k in range(len(moving))]
        equations = [
            [*(line.get(name, 0) for line in lines), target - point.get(name, 0)]
            for name, target in zip(moving, targets)
        ]
        if (steps := linalg.solve(equations, len(lines))) is None:
            raise EngineError("a minimal face has no integer point after all")
        slid.append(combine([(1, point), *zip(steps, lines)]))
    return slid
