"""Preimages of many points at once. Floating point proposes them, and one integer product checks a batch."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

import numpy as np

from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.rationals import ratio
from polyverify.arithmetic.sparse import ONE, Sparse, sparse, variables_of
from polyverify.arithmetic.substitution import Substitution
from polyverify.arithmetic.systems import hidden
from polyverify.lp.floating import ParametricProgram
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.conversion import dense_form
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import check_deadline

_BATCH = 256
_DENOMINATOR = 720_720  # a multiple of every number up to 16
_LARGEST = 2.0**52


class _Proposer:
    """One small LP, in what the equations leave free. Only its fixed columns change from point to point."""

    def __init__(self, source: Polyhedron, graph: list[Sparse], outputs: list[str]) -> None:
        inequalities = [row.form() for row in source.rows if not row.is_equation]
        equations = Substitution(inequalities, spared=outputs)
        for form in [*graph, *(row.form() for row in source.rows if row.is_equation)]:
            equations.add(form)
        values = [equations.reduced({name: 1}) for name in (ONE, *source.variables)]
        forms = [equations.reduced(form) for form in inequalities]
        names = list(dict.fromkeys([ONE, *outputs, *variables_of([*values, *forms])]))
        place = {name: j for j, name in enumerate(names)}
        self._values = np.array([[float(form.get(name, 0)) for name in names] for form in values])
        self._fixed = np.arange(1 + len(outputs), dtype=np.int32)
        self._program = None
        if len(names) > len(self._fixed):
            rows = [{place[name]: value for name, value in form.items()} for form in forms]
            self._program = ParametricProgram(rows, [-inf] * len(names), {}, equations=False)

    def _completed(self, target: Any) -> Any:
        if self._program is None:  # The equations alone determine the preimage.
            return target
        solution = self._program.solve(self._fixed, target)
        return np.zeros(self._values.shape[1]) if solution is None else solution.col_value

    def guesses(self, targets: Sequence[Vector]) -> list[Vector]:
        """For each homogeneous target, an integer vector that may be a multiple of a preimage."""
        free = np.array([self._completed(target) for target in np.array(targets, dtype=float)])
        with np.errstate(all="ignore"):
            scaled = np.nan_to_num(free @ self._values.T * _DENOMINATOR).clip(-_LARGEST, _LARGEST)
        return list(map(tuple, np.rint(scaled).astype(np.int64).tolist()))


def preimages(source: Polyhedron, mapping: AffineMap, vectors: Sequence[Sparse]) -> Iterator[Sparse | None]:
    """For each homogeneous vector, an exact preimage in the system, or None, which proves nothing."""
    names, outputs = (ONE, *source.variables), [hidden("image", name) for name in mapping.forms]
    graph = [form | {output: -1} for output, form in zip(outputs, mapping.forms.values())]
    # On a preimage followed by its target, each of `zero` must be 0, and each of `signed` at least 0.
    columns = [*source.variables, *outputs]
    zero = [dense_form(form, columns) for form in graph]
    zero += [dense_form(row.form(), columns) for row in source.rows if row.is_equation]
    signed = [dense_form(row.form(), columns) for row in source.rows if not row.is_equation]
    done = 0
    try:
        proposer = _Proposer(source, graph, outputs)
        while batch := vectors[done : done + _BATCH]:
            check_deadline()
            targets = [dense_form(vector, list(mapping.forms)) for vector in batch]
            pairs = [
                (_DENOMINATOR * target[0], *guess[1:], *(_DENOMINATOR * entry for entry in target[1:]))
                for guess, target in zip(proposer.guesses(targets), targets)
            ]
            for vector, pair, values in zip(batch, pairs, linalg.products(pairs, zero + signed)):
                fits = not any(values[: len(zero)]) and min(values, default=0) >= 0
                yield _preimage(vector, pair, names, list(mapping.forms)) if fits else None
                done += 1
    except OverflowError:
        yield from (None for _ in vectors[done:])


def _preimage(vector: Sparse, pair: Vector, names: Sequence[str], outputs: Sequence[str]) -> Sparse:
    """The first part of `pair`, at the scale at which its second part is `vector`."""
    if not vector:
        return {}
    name, value = next(iter(vector.items()))
    scale = ratio(pair[0] if name == ONE else pair[len(names) + outputs.index(name)], value)
    entries = pair[: len(names)]
    return sparse(names, (ratio(entry, scale) if entry % scale else entry // scale for entry in entries))
