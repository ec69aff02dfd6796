"""Permutations of the variables that keep an integer hull, and the orbits of rows under them."""

from collections.abc import Iterable, Sequence

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.polyhedra.conversion import dense_form, homogenized
from polyverify.polyhedra.generators import Generators, both_ways
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import attempting, check_deadline
from polyverify.symmetry.groups.automorphisms import column_symmetries

Permutation = list[int]  # of the entries of a dense form; the constant stays first
_MAX_ENTRIES = 200_000  # of a matrix whose symmetries are sought


def _keeping(vectors: Sequence[Vector], model: Polyhedron) -> list[Permutation]:
    """Generators of those that keep this set of vectors, and the marks. Each has been checked exactly."""
    vectors, count = sorted(set(vectors)), len(model.variables)
    if not vectors or (len(vectors) + count) * count > _MAX_ENTRIES:
        return []
    # A tag for each variable shows where it goes. Its constant sets it apart, and holds the mark.
    tag, marked = max(vector[0] for vector in vectors) + 1, set(model.integer)
    tags = [
        (tag + (name in marked), *(int(k == position) for k in range(count)))
        for position, name in enumerate(model.variables)
    ]
    moves = column_symmetries(exact.integer_array([*tags, *vectors]))
    return [[0, *(move[:count] + 1).tolist()] for move in moves]


def symmetries(model: Polyhedron, generators: Generators | None) -> list[Permutation]:
    """Those of the model's rows, and those of the hull's generators, which may be more."""
    vectors = [[dense_form(side, model.variables) for row in model.rows for side in row.sides()]]
    if generators is not None and len(generators.points) * len(model.variables) <= _MAX_ENTRIES:
        rays, lines = homogenized(generators)
        vectors.append([*rays, *both_ways(lines)])
    with attempting("finding the symmetries"):
        return [move for matrix in vectors for move in _keeping(matrix, model)]


def orbits(
    keys: Iterable[Vector], moves: Sequence[Permutation], equations: dict[int, Vector]
) -> list[list[Vector]]:
    """Groups the keys of `HalfSpaces` between which the moves lead, without leaving the given ones."""
    left = dict.fromkeys(keys)
    found = []
    for first in list(left):
        if first in left:
            del left[first]
            found.append(orbit := [first])
            for key in orbit:
                check_deadline()
                for move in moves:
                    if (image := linalg.reduced(tuple(key[k] for k in move), equations)) in left:
                        del left[image]
                        orbit.append(image)
    return found
