"""Recognises a network matrix or its transpose, in any order, signs and scaling of rows and columns.

Such a matrix is totally unimodular (Schrijver, Theory of Linear and Integer Programming, 1986, chapter 19).
"""

from collections import defaultdict
from collections.abc import Container, Mapping
from math import gcd, lcm
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational, absolute, ratio, simplest
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.integrality.searches.graph_realization import realize

Matrix = dict[str, Sparse]


class Network(NamedTuple):
    """What the checker's network rule takes."""

    transposed: bool
    factors: Sparse  # by row
    units: Sparse  # by variable
    tree: list[tuple[str, int]]


def _transposed(matrix: Matrix) -> Matrix:
    result: Matrix = defaultdict(dict)
    for key, vector in matrix.items():
        for name, value in vector.items():
            result[name][key] = value
    return dict(result)


def _inverse(value: Rational) -> Rational:
    return value if value in (1, -1) else ratio(1, value)


def _scales(rows: Matrix, columns: Matrix, signed: bool) -> tuple[Sparse, Sparse] | None:
    """Factors and units that turn each entry of a connected matrix into 1; or -1, unless `signed`."""
    start = next(iter(rows))
    factors: Sparse = {start: 1}
    units: Sparse = {}
    wanted = (1,) if signed else (1, -1)
    pending = [start]
    for label in pending:
        factor = factors[label]
        for name, value in rows[label].items():
            if name not in units:
                unit = units[name] = simplest(_inverse(factor * value))
                for other in [other for other in columns[name] if other not in factors]:
                    factors[other] = simplest(_inverse(unit * columns[name][other]))
                    pending.append(other)
            elif factor * value * units[name] not in wanted:
                return None
    return factors, units


def _along_tree(vector: Sparse, parents: Mapping[str, str | None]) -> Sparse | None:
    """The vector with its sign changed on the arcs that its path runs against; None if it is no path."""
    lowest = vector.keys() - map(parents.get, vector)
    result, tops = {}, set()
    for sign, start in zip((1, -1), sorted(lowest)):
        arc: str | None = start
        while arc is not None and arc in vector:
            if arc in result:
                return None
            result[arc], arc = sign * vector[arc], parents[arc]
        tops.add(arc)
    return result if len(result) == len(vector) and len(tops) == 1 else None


def _as_paths(paths: Matrix, arcs: list[str]) -> tuple[list[tuple[str, int]], Sparse, Sparse] | None:
    """A tree on the arcs, and the scales of paths and arcs that make each vector a path in it."""
    position = {name: k for k, name in enumerate(arcs)}
    numbered = realize(len(arcs), (map(position.__getitem__, path) for path in paths.values()))
    if numbered is None:
        return None
    tree = [(arcs[edge], tail) for edge, tail in numbered]
    parents = {name: tree[tail - 1][0] if tail else None for name, tail in tree}
    directed = {}
    for key, vector in paths.items():
        if (along := _along_tree(vector, parents)) is None:
            return None
        directed[key] = along
    scales = _scales(directed, _transposed(directed), signed=True)
    if scales is None:
        return None
    return (
        tree,
        {key: absolute(scale) for key, scale in scales[0].items()},
        scales[1],
    )  # A path runs either way.


def _largest_unit(forms: Matrix, factors: Sparse, units: Sparse) -> tuple[Sparse, Sparse]:
    """Adds the bounds' factors. Then measures in the largest unit that leaves all constants integer."""
    factors = dict(factors)
    for label in [label for label in forms if label not in factors]:
        [name] = forms[label].keys() - {ONE}
        factors[label] = absolute(_inverse(forms[label][name] * units[name]))
    constants = [factors[label] * form[ONE] for label, form in forms.items() if ONE in form]
    unit = ratio(gcd(*(c.numerator for c in constants)) or 1, lcm(*(c.denominator for c in constants)))
    if unit == 1:
        return factors, units
    return (
        {label: ratio(factor, unit) for label, factor in factors.items()},
        {name: simplest(value * unit) for name, value in units.items()},
    )


def find_network(forms: Matrix, marked: Container[str]) -> Network | None:
    """For the rows of one connected block. Of all the trees and scalings that would do, it misses none."""
    rows = {label: {name: v for name, v in form.items() if name != ONE} for label, form in forms.items()}
    rows = {label: row for label, row in rows.items() if len(row) > 1} or dict([next(iter(rows.items()))])
    columns = _transposed(rows)
    # The entries' absolute values do not depend on the tree, and rule out most systems at once.
    if (unsigned := _scales(rows, columns, signed=False)) is None:
        return None
    if any(u.denominator != 1 for name, u in _largest_unit(forms, *unsigned)[1].items() if name in marked):
        return None
    # The orientation whose longest path is shorter is the quicker to settle.
    rows_first = len(columns) == 1 or max(map(len, rows.values())) < max(map(len, columns.values()))
    for transposed in (rows_first, not rows_first):
        if found := _as_paths(rows, list(columns)) if transposed else _as_paths(columns, list(rows)):
            tree, of_paths, of_arcs = found
            factors, units = (of_paths, of_arcs) if transposed else (of_arcs, of_paths)
            return Network(transposed, *_largest_unit(forms, factors, units), tree)
    return None
