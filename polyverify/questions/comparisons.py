"""How do two polyhedra relate: is one contained in the other, equal to it, or its image?"""

from typing import Any

from polyverify.certificates.deciding import Result
from polyverify.comparisons.bijections import BIJECTION
from polyverify.comparisons.projections import PROJECTS
from polyverify.comparisons.setting import Comparison
from polyverify.comparisons.shared import answer_on
from polyverify.comparisons.subsets import EQUAL, SUBSET
from polyverify.comparisons.verdicts import answer
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.polyhedra.affine import MapLike, as_map


def is_subset(
    inner: ModelLike,
    outer: ModelLike,
    *,
    on: Any = None,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Is the first polyhedron contained in the second?

    Args:
        inner: A polyhedron or a model, whose integrality marks are relaxed.
        outer: Another, over the same variables unless `on` is given.
        on: Shared variables, or stems such as "x" for `x_1`, `x_2`, ... The projections on these are
            compared. Each side has its other variables to itself, whatever their names.
        method: "enumeration" lists the vertices, and "certificate" avoids that where it can.
        engine: What enumerates, where that is needed.
        confirm: Repeat any enumeration with a second engine.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`. A counterexample is a point of `inner` with a row that it violates.

    Example:
        >>> import polyverify as pv
        >>> segment = pv.Polyhedron.from_points([(0,), (2,)])
        >>> pv.is_subset(segment, pv.Polyhedron.from_matrices([[1]], [1])).counterexample.point
        {'x1': 2}
    """
    if on is not None:
        return answer_on(
            "subset", as_polyhedron(inner), as_polyhedron(outer), on, method, engine, confirm, timeout
        )
    comparison = Comparison.in_one_space(as_polyhedron(inner), as_polyhedron(outer))
    return answer(SUBSET, comparison, method, engine, confirm, timeout)


def are_equal(
    first: ModelLike,
    second: ModelLike,
    *,
    on: Any = None,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Are two polyhedra the same set? Two systems are compared without any enumeration.

    Args:
        first: A polyhedron or a model, whose integrality marks are relaxed.
        second: Another, over the same variables unless `on` is given.
        on: Shared variables, or stems such as "x" for `x_1`, `x_2`, ... The projections on these are
            compared. Each side has its other variables to itself, whatever their names.
        method: "enumeration" lists the vertices, and "certificate" avoids that where it can.
        engine: What enumerates, where that is needed.
        confirm: Repeat any enumeration with a second engine.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`. A counterexample is a point of one side with a row of the other.

    Example:
        >>> import polyverify as pv
        >>> segment = pv.Polyhedron.from_points([(0,), (2,)])
        >>> pv.are_equal(segment, pv.Polyhedron.from_matrices([[1], [-1]], [2, 0])).verdict
        'holds'
    """
    if on is not None:
        return answer_on(
            "equal", as_polyhedron(first), as_polyhedron(second), on, method, engine, confirm, timeout
        )
    comparison = Comparison.in_one_space(as_polyhedron(first), as_polyhedron(second))
    return answer(EQUAL, comparison, method, engine, confirm, timeout)


def projects_onto(
    extension: ModelLike,
    target: ModelLike,
    mapping: MapLike | None = None,
    *,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Is the target exactly the image of the extension?

    Args:
        extension: A polyhedron or a model, whose integrality marks are relaxed.
        target: What its image should be.
        mapping: An expression for each variable of the target. Default: keep the target's variables.
        method: "enumeration" lists the vertices, and "certificate" avoids that where it can.
        engine: What enumerates, where that is needed.
        confirm: Repeat any enumeration with a second engine.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`. A counterexample is a point that is sent outside, or missed.

    Example:
        >>> import polyverify as pv
        >>> pv.projects_onto(*pv.gallery.birkhoff_permutahedron(3)).verdict
        'holds'
    """
    forward = None if mapping is None else as_map(mapping)
    comparison = Comparison.under_map(as_polyhedron(extension), as_polyhedron(target), forward)
    return answer(PROJECTS, comparison, method, engine, confirm, timeout)


def is_bijection(
    source: ModelLike,
    target: ModelLike,
    mapping: MapLike,
    *,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Does the map take the source one-to-one onto the target?

    Args:
        source: A polyhedron or a model, whose integrality marks are relaxed.
        target: What its image should be.
        mapping: An expression for each variable of the target.
        method: "enumeration" lists the vertices, and "certificate" avoids that where it can.
        engine: What enumerates, where that is needed.
        confirm: Repeat any enumeration with a second engine.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`. A counterexample may also be two points with one image.

    Example:
        >>> import polyverify as pv
        >>> flow, compact = pv.formulation("flow", 3, 2), pv.formulation("compact", 3, 2)
        >>> pv.is_bijection(flow, compact, pv.to_compact(3, 2)).verdict
        'holds'
    """
    forward = None if mapping is None else as_map(mapping)
    comparison = Comparison.under_map(as_polyhedron(source), as_polyhedron(target), forward)
    return answer(BIJECTION, comparison, method, engine, confirm, timeout)
