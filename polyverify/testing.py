"""Assertions for pytest. A failure shows the counterexample, and "undecided" fails too.

Each takes the arguments of the question that it asks, and returns its verdict.
"""

from typing import Any, TypeVar

import polyverify
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.questions.deciding import Result

__all__ = [
    "assert_bijection",
    "assert_equal",
    "assert_holds",
    "assert_integral",
    "assert_projects_onto",
    "assert_subset",
]
__tracebackhide__ = True  # pytest then points at the user's line

_Outcome = TypeVar("_Outcome")


def assert_holds(outcome: _Outcome) -> _Outcome:
    """For anything with a verdict, such as the result of `verify`, `check` or `lift`."""
    if not hasattr(outcome, "verdict") and not hasattr(outcome, "member"):
        raise TypeError(f"{outcome!r} is not a verdict")
    if not outcome:
        raise AssertionError(repr(outcome))
    return outcome


def assert_integral(polyhedron: Polyhedron, **options: Any) -> Result:
    return assert_holds(polyverify.is_integral(polyhedron, **options))


def assert_subset(inner: Polyhedron, outer: Polyhedron, **options: Any) -> Result:
    return assert_holds(polyverify.is_subset(inner, outer, **options))


def assert_equal(first: Polyhedron, second: Polyhedron, **options: Any) -> Result:
    return assert_holds(polyverify.are_equal(first, second, **options))


def assert_projects_onto(
    extension: Polyhedron, target: Polyhedron, mapping: Any = None, **options: Any
) -> Result:
    return assert_holds(polyverify.projects_onto(extension, target, mapping, **options))


def assert_bijection(source: Polyhedron, target: Polyhedron, mapping: Any, **options: Any) -> Result:
    return assert_holds(polyverify.is_bijection(source, target, mapping, **options))
