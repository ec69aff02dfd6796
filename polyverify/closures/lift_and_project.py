"""Lift-and-project cuts: the rows that hold on both sides of a split x <= k or x >= k + 1.

(Balas, Ceria and Cornuéjols, A lift-and-project cutting plane algorithm for mixed 0-1 programs, 1993.)
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

from polyverify.answers.verdict import vector_json
from polyverify.arithmetic.rationals import rational_text
from polyverify.arithmetic.sparse import Sparse, dot
from polyverify.closures.stages import Stage, tightened
from polyverify.lp.farkas import ColumnCone, Inside
from polyverify.polyhedra.conversion import dense_form
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.naming import unused_names
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime import progress

Split = tuple[str, int]  # a variable, and the bound k of its lower side


def _splits(stage: Stage) -> list[Split]:
    """Those with a minimal face strictly between their sides. Any other gives the whole set back."""
    points, _, lines = stage.generators
    return [
        (name, bound)
        for k, name in enumerate(stage.system.variables)
        if name in stage.system.integer and not any(line[k] for line in lines)
        for bound in sorted({point[k] // 1 for point in points if point[k].denominator > 1})
    ]


def _sides(system: Polyhedron, split: Split) -> list[Polyhedron]:
    """Each has the split's row last."""
    (name, bound), label = split, next(unused_names("side_", system.rows))
    rows = Row({name: 1}, "<=", bound, label), Row({name: 1}, ">=", bound + 1, label)
    return [system.replace(rows=[*system.rows, row]) for row in rows]


def _hull(system: Polyhedron, split: Split, engine: str) -> Generators:
    """The closed convex hull of the two sides."""
    below, above = (side.vertices(engine) for side in _sides(system, split))
    return Generators(*(tuple(dict.fromkeys(one + other)) for one, other in zip(below, above)))


def _is_within(stage: Stage, split: Split, hull: Generators) -> bool:
    """For a part of the set that was split. Only the points between the sides can lie outside."""
    (name, bound), variables = split, stage.system.variables
    cone = ColumnCone(list(hull.vectors(variables)))
    between = (point for point in stage.points() if bound < point.get(name, 0) < bound + 1)
    return all(isinstance(cone.decompose(point), Inside) for point in between)


def closed(stage: Stage, names: Iterator[str], engine: str) -> Stage:
    """The intersection of the splits' hulls. The small ones go first, and may spare us the others' facets."""
    variables, result = stage.system.variables, stage
    hulls = {split: _hull(stage.system, split, engine) for split in _splits(stage)}
    for done, split in enumerate(sorted(hulls, key=lambda split: len(hulls[split].points))):
        progress.doing(f"applied {done:,} of {len(hulls):,} splits")
        if not _is_within(result, split, hulls[split]):
            rows = Polyhedron(variables, generators=hulls[split]).facets(engine).rows
            cuts = (dense_form(side, variables) for row in rows for side in row.sides())
            result = tightened(result, cuts, names, engine)
    return result


class Deriver:
    """Derives cuts from one stage."""

    def __init__(self, stage: Stage) -> None:
        self._splits = _splits(stage)
        self._points = stage.points()
        self._oracles = cache(lambda split: list(map(Oracle, _sides(stage.system, split))))

    def _on_both_sides(self, form: Sparse, split: Split) -> dict[str, Any] | None:
        derivation: dict[str, Any] = {"variable": split[0], "bound": rational_text(split[1])}
        for key, oracle in zip(("below", "above"), self._oracles(split)):
            if isinstance(multipliers := oracle.multipliers(form), Escape):
                return None
            weight = rational_text(multipliers.pop(oracle.polyhedron.rows[-1].name, 0))
            derivation[key] = {"multipliers": vector_json(multipliers), "weight": weight}
        return derivation

    def __call__(self, form: Sparse) -> dict[str, Any] | None:
        """A split, with multipliers that give the form on each side, if there is one."""
        cut_off = [point for point in self._points if dot(form, point) < 0]
        for name, bound in self._splits:
            is_between = all(bound < point.get(name, 0) < bound + 1 for point in cut_off)
            if is_between and (derivation := self._on_both_sides(form, (name, bound))):
                return derivation
        return None
