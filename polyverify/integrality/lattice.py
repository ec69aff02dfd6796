"""With lines, a minimal face is no single point. Which ones hold a point with integer marked variables?"""

from collections.abc import Sequence
from operator import mul

from polyverify.arithmetic import linalg
from polyverify.arithmetic.sparse import Sparse, combine, dot
from polyverify.errors import EngineError
from polyverify.integrality.searches.reductions import size
from polyverify.runtime.limits import check_deadline


def lattice_forms(marked: Sequence[str], lines: list[Sparse]) -> list[Sparse]:
    """A basis of the integer forms in the marked variables that are constant along the lines.

    A minimal face has such a point exactly if all of these are integers on it. For each line, Euclid's
    algorithm leaves one form that changes along it, and that form goes. The forms stay sparse.
    """
    forms: dict[str, Sparse] = {name: {name: 1} for name in marked}
    for line in lines:
        rates = {key: rate for key, form in forms.items() if (rate := dot(form, line))}
        while rates:
            check_deadline()
            slowest = min(rates, key=lambda key: size(rates[key]))
            divisor = rates.pop(slowest)
            for key, rate in rates.items():
                forms[key] = combine([(1, forms[key]), (-(rate // divisor), forms[slowest])])
            if rates := {key: rate % divisor for key, rate in rates.items() if rate % divisor}:
                rates[slowest] = divisor
            else:
                del forms[slowest]
    return list(forms.values())


def slid_to_integers(points: list[Sparse], marked: Sequence[str], lines: list[Sparse]) -> list[Sparse]:
    """Each point moved along the lines until its marked variables are integers, which must be possible."""
    moving = [name for name in marked if any(name in line for line in lines)]
    if not moving:
        return points
    lattice = lattice_forms(moving, lines)
    dense = [tuple(int(form.get(name, 0)) for name in moving) for form in lattice]
    inverse = linalg.integer_right_inverse(dense, len(moving))
    slid = []
    for point in points:
        values = [dot(form, point) for form in lattice]
        targets = [sum(map(mul, values, (vector[k] for vector in inverse))) for k in range(len(moving))]
        equations = [
            [*(line.get(name, 0) for line in lines), target - point.get(name, 0)]
            for name, target in zip(moving, targets)
        ]
        if (steps := linalg.solve(equations, len(lines))) is None:
            raise EngineError("a minimal face has no integer point after all")
        slid.append(combine([(1, point), *zip(steps, lines)]))
    return slid
