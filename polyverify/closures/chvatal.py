"""Chvátal-Gomory cuts: an integer form in the marked variables is at least its minimum, rounded up.

The forms that are least at one vertex are the integer vectors of its normal cone, and the cuts of a
generating set imply those of all others (Schrijver, On cutting planes, 1980).
"""

from collections.abc import Iterator, Sequence
from operator import mul
from typing import Any

from polyverify.answers.verdict import vector_json
from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.rationals import rational_text
from polyverify.arithmetic.sparse import ONE, Sparse, variables_in
from polyverify.closures.residues import Weights, residues
from polyverify.closures.stages import Stage, tightened
from polyverify.lp.program import LinearProgram, Optimal
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.conversion import dense_form, homogenized, hull_equations
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.images.routes import image_rows
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime import progress

_REMEMBERED = 20_000  # Neighbouring cones share most of their residues.


def _rounded(normal: Vector, vertex: Vector) -> Iterator[Vector]:
    """The cut of a form that is least at this homogeneous vertex, unless its value there is whole."""
    constant, rest = divmod(-sum(map(mul, normal, vertex[1:])), vertex[0])
    if rest:
        yield (constant, *normal)


def _dual_bases(
    steps: list[Vector], lines: Sequence[Vector], width: int
) -> tuple[list[Vector], list[Vector]]:
    """Integer forms and steps whose products are the identity.

    The forms are a basis of the integer forms that are constant along the lines, modulo those that are
    constant along all `steps`. In these coordinates the set has full dimension, and has vertices.
    """
    if not steps:
        return [], []
    forms = linalg.integer_right_inverse(steps, width)
    if not (across := linalg.integer_kernel(linalg.products(lines, forms), len(steps))):
        return [], []
    back = linalg.integer_right_inverse(across, len(steps))
    return linalg.combinations(across, forms), linalg.combinations(back, steps)


def _pure_cuts(system: Polyhedron, generators: Generators) -> Iterator[Vector]:
    """Where all variables are integer."""
    variables, width = system.variables, len(system.variables)
    vertices, lines = homogenized(generators._replace(rays=()))
    equations = [dense_form(row.form(), variables)[1:] for row in hull_equations(variables, generators)]
    steps = linalg.integer_kernel(equations, width)
    for constant in linalg.integer_kernel(steps, width):
        if cut := list(_rounded(constant, vertices[0])):  # The affine hull has no integer point.
            yield from (*cut, *_rounded(tuple(-entry for entry in constant), vertices[0]))
            return
    forms, steps = _dual_bases(steps, [line[1:] for line in lines], width)
    rows = [dense_form(row.form(), variables) for row in system.rows]
    rays = list(map(linalg.coprime, linalg.products([row[1:] for row in rows], steps)))
    normals = linalg.combinations(rays, forms)
    for done, (vertex, slacks) in enumerate(zip(vertices, linalg.products(vertices, rows))):
        progress.doing(f"rounded at {done:,} of {len(vertices):,} vertices")
        if any(sum(map(mul, form, vertex[1:])) % vertex[0] for form in forms):
            tight = [k for k, slack in enumerate(slacks) if not slack and any(rays[k])]
            for normal in _generating_set([rays[k] for k in tight], [normals[k] for k in tight]):
                yield from _rounded(normal, vertex)


def _generating_set(rays: list[Vector], normals: list[Vector]) -> Iterator[Vector]:
    """Of a normal cone. The `normals` are its `rays` in the model's own variables."""
    yield from normals
    seen: set[tuple[Weights, int]] = set()
    for residue in residues(rays):
        if residue not in seen:
            if len(seen) > _REMEMBERED:
                seen.clear()
            seen.add(residue)
            positions, weights = zip(*residue[0])
            columns = zip(*(normals[k] for k in positions))
            yield linalg.coprime(tuple([sum(map(mul, weights, column)) for column in columns]))


def _cuts(stage: Stage, engine: str) -> Iterator[Vector]:
    """Enough cuts to give the closure. With continuous variables, those of the projection on the others."""
    system = stage.system
    if len(system.integer) == len(system.variables):
        yield from _pure_cuts(system, stage.generators)
        return
    shadow = Polyhedron(system.integer, image_rows(system.rows, AffineMap.keeping(system.integer), engine))
    for cut in _pure_cuts(shadow, shadow.vertices(engine)):
        yield dense_form(dict(zip((ONE, *system.integer), cut)), system.variables)


def closed(stage: Stage, names: Iterator[str], engine: str) -> Stage:
    return tightened(stage, _cuts(stage, engine), names, engine)


class Deriver:
    """Derives cuts from one stage."""

    def __init__(self, stage: Stage) -> None:
        self._program, self._marked = LinearProgram.of(stage.system.system()), set(stage.system.integer)

    def __call__(self, form: Sparse) -> dict[str, Any] | None:
        """Multipliers that give the form with a constant that rounds down to its own, if there are any."""
        if not self._marked.issuperset(variables_in(form)) or any(x.denominator > 1 for x in form.values()):
            return None
        answer = self._program.minimize(form)
        if not isinstance(answer, Optimal) or answer.value <= -1:
            return None
        unrounded = rational_text(form.get(ONE, 0) - answer.value)
        return {"multipliers": vector_json(answer.multipliers), "unrounded": unrounded}
