"""Rows, generators and points from the matrices and vectors that users hand in."""

from collections.abc import Mapping, Sequence
from itertools import repeat
from typing import Any

from polyverify.arithmetic.rationals import exact
from polyverify.arithmetic.sparse import Sparse
from polyverify.errors import InputError
from polyverify.polyhedra.arrays import column_names, coordinate_rows, right_hand_sides, row_names
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.naming import default_names


def hull_of(points: Any, rays: Any, lines: Any, names: list[str] | None) -> tuple[list[str], Generators]:
    """The variables, which are stand-ins if there are no `names`, and the generators."""
    exact_points = coordinate_rows(points, names, "point")
    if names is None:
        if not exact_points:
            raise InputError("without points, give the variables so that the dimension is known")
        names = default_names(len(exact_points[0]))
    exact_rays = coordinate_rows(rays, names, "ray")
    exact_lines = coordinate_rows(lines, names, "line")
    if (exact_rays or exact_lines) and not exact_points:
        raise InputError("rays and lines need a point to start from: add the origin for a cone")
    return names, Generators(exact_points, exact_rays, exact_lines)


def system_of(a: Any, b: Any, a_eq: Any, b_eq: Any, names: list[str] | None) -> tuple[list[str], list[Row]]:
    """The variables, which are stand-ins if there are no `names`, and the rows a x <= b, a_eq x = b_eq."""
    own, of_equations = column_names(a), column_names(a_eq)
    if own and of_equations and set(own).isdisjoint(of_equations):
        raise InputError(
            f"a and a_eq share no column name ({own[0]!r}, ... against {of_equations[0]!r}, ...): "
            "name them alike, or pass arrays to match them by position"
        )
    rows = []
    for matrix, sides, relation, what in ((a, b, "<=", "a"), (a_eq, b_eq, "==", "a_eq")):
        lefts = coordinate_rows(matrix, names, f"{what}: row")
        labels = row_names(matrix)
        rights = right_hand_sides(sides, labels)
        if len(lefts) != len(rights):
            raise InputError(f"{what} has {len(lefts)} rows but {len(rights)} right-hand sides")
        if names is None and lefts:
            names = default_names(len(lefts[0]))
        for left, right, label in zip(lefts, rights, labels or repeat("")):
            rows.append(Row(dict(zip(names or [], left)), relation, right, label))
    if names is None:
        raise InputError("without rows, give the variables so that the dimension is known")
    return names, rows


def point_of(point: Any, variables: Sequence[str]) -> Sparse:
    """From a sequence in the order of the variables, or from a dict or a pandas series by name."""
    if hasattr(point, "iloc") and set(point.index) & set(variables):
        point = dict(point.items())
    if not isinstance(point, Mapping):
        (values,) = coordinate_rows([point], variables, "point")
        point = dict(zip(variables, values))
    if unknown := point.keys() - set(variables):
        raise InputError(f"the point has a coordinate {unknown.pop()!r}, which is no variable")
    return {name: exact(value) for name, value in point.items()}
