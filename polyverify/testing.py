"""Assertions for pytest. A failure shows the counterexample, and "undecided" fails too."""

from typing import Any, TypeVar

import polyverify
from polyverify.answers.verdict import Verdict
from polyverify.certificates.deciding import Result
from polyverify.families.audit_table import Audit
from polyverify.families.roster import FamiliesLike
from polyverify.formats.models import ModelLike
from polyverify.polyhedra.affine import MapLike
from polyverify.polyhedra.expressions import Row

__all__ = [
    "assert_bijection",
    "assert_describes",
    "assert_equal",
    "assert_facet",
    "assert_family",
    "assert_holds",
    "assert_ideal",
    "assert_integral",
    "assert_projects_onto",
    "assert_subset",
]
__tracebackhide__ = True  # pytest then points at the user's line

_Outcome = TypeVar("_Outcome")


def assert_holds(outcome: _Outcome) -> _Outcome:
    """Fail unless something with a verdict holds.

    A refuted erratum beside other claims is expected. Asked for alone, it fails.

    Args:
        outcome: The result of a question, or of `verify`, `sweep`, `check` or `lift`.

    Returns:
        The same outcome.

    Example:
        >>> import polyverify as pv
        >>> assert_holds(pv.verify(2, 2, "sci")).verdict
        'holds'
    """
    if not hasattr(outcome, "verdict") and not hasattr(outcome, "member"):
        raise TypeError(f"{outcome!r} is not a verdict")
    if not outcome or getattr(outcome, "only_errata_refuted", False):
        raise AssertionError(repr(outcome))
    return outcome


def assert_integral(
    polyhedron: ModelLike,
    *,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Fail unless every minimal face holds an integer point.

    Args:
        polyhedron, method, engine, confirm, timeout: As for `is_integral`.

    Returns:
        The verdict, which holds.

    Example:
        >>> import polyverify as pv
        >>> assert_integral(pv.formulation("flow", 2, 2)).verdict
        'holds'
    """
    return assert_holds(
        polyverify.is_integral(polyhedron, method=method, engine=engine, confirm=confirm, timeout=timeout)
    )


def assert_ideal(
    model: ModelLike,
    *,
    all_integer: bool = False,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Fail unless every vertex is integer in the marked variables.

    Args:
        model, all_integer, method, engine, confirm, timeout: As for `is_ideal`.

    Returns:
        The verdict, which holds.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model()
        >>> model.add(2 * model.variable("x", lower=0) <= model.variable("y", binary=True))
        >>> assert_ideal(model).verdict
        'holds'
    """
    return assert_holds(
        polyverify.is_ideal(
            model, all_integer=all_integer, method=method, engine=engine, confirm=confirm, timeout=timeout
        )
    )


def assert_facet(
    model: ModelLike,
    row: Row | str,
    *,
    relax: bool = False,
    all_integer: bool = False,
    timeout: float | None = None,
) -> Verdict:
    """Fail unless the row defines a facet of the integer hull.

    Args:
        model, row, relax, all_integer, timeout: As for `face`.

    Returns:
        The verdict, which holds.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model()
        >>> a, b = model.variable("a", binary=True), model.variable("b", binary=True)
        >>> model.add(2 * a + 2 * b <= 3)
        >>> assert_facet(model, a + b <= 1).verdict
        'holds'
    """
    return assert_holds(polyverify.face(model, row, relax=relax, all_integer=all_integer, timeout=timeout))


def assert_family(
    model: ModelLike,
    families: FamiliesLike,
    *,
    all_integer: bool = False,
    engine: str = "auto",
    timeout: float | None = None,
) -> Audit:
    """Fail unless every row is valid, and each claim about which rows are facets is right.

    Facets may be missing: `assert_describes` asks about those.

    Args:
        model, families, all_integer, engine, timeout: As for `audit`.

    Returns:
        The audit, in which nothing is wrong.

    Example:
        >>> import polyverify as pv
        >>> assert_family(*pv.gallery.edmonds_matching(4))["blossom"].facets
        4
    """
    table = polyverify.audit(
        model, families, missing=False, all_integer=all_integer, engine=engine, timeout=timeout
    )
    if table.wrong or not table.complete:
        raise AssertionError(repr(table))
    return table


def assert_describes(
    model: ModelLike,
    families: FamiliesLike,
    *,
    all_integer: bool = False,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Fail unless the model's rows, with these families, are its integer hull.

    Args:
        model, families, all_integer, method, engine, confirm, timeout: As for `describes`.

    Returns:
        The verdict, which holds.

    Example:
        >>> import polyverify as pv
        >>> assert_describes(*pv.gallery.edmonds_matching(4)).verdict
        'holds'
    """
    return assert_holds(
        polyverify.describes(
            model,
            families,
            all_integer=all_integer,
            method=method,
            engine=engine,
            confirm=confirm,
            timeout=timeout,
        )
    )


def assert_subset(
    inner: ModelLike,
    outer: ModelLike,
    *,
    on: Any = None,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Fail unless the first lies in the second.

    Args:
        inner, outer, on, method, engine, confirm, timeout: As for `is_subset`.

    Returns:
        The verdict, which holds.

    Example:
        >>> import polyverify as pv
        >>> assert_subset(pv.orbitope(2, 2, True), pv.orbitope(2, 2)).verdict
        'holds'
    """
    return assert_holds(
        polyverify.is_subset(
            inner, outer, on=on, method=method, engine=engine, confirm=confirm, timeout=timeout
        )
    )


def assert_equal(
    first: ModelLike,
    second: ModelLike,
    *,
    on: Any = None,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Fail unless they are the same set.

    Args:
        first, second, on, method, engine, confirm, timeout: As for `are_equal`.

    Returns:
        The verdict, which holds.

    Example:
        >>> import polyverify as pv
        >>> assert_equal(pv.formulation("sci", 2, 2), pv.orbitope(2, 2)).verdict
        'holds'
    """
    return assert_holds(
        polyverify.are_equal(
            first, second, on=on, method=method, engine=engine, confirm=confirm, timeout=timeout
        )
    )


def assert_projects_onto(
    extension: ModelLike,
    target: ModelLike,
    mapping: MapLike | None = None,
    *,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Fail unless the target is the extension's image.

    Args:
        extension, target, mapping, method, engine, confirm, timeout: As for `projects_onto`.

    Returns:
        The verdict, which holds.

    Example:
        >>> import polyverify as pv
        >>> assert_projects_onto(*pv.gallery.parity_flow(3)).verdict
        'holds'
    """
    return assert_holds(
        polyverify.projects_onto(
            extension, target, mapping, method=method, engine=engine, confirm=confirm, timeout=timeout
        )
    )


def assert_bijection(
    source: ModelLike,
    target: ModelLike,
    mapping: MapLike,
    *,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Fail unless the map takes the source one-to-one onto the target.

    Args:
        source, target, mapping, method, engine, confirm, timeout: As for `is_bijection`.

    Returns:
        The verdict, which holds.

    Example:
        >>> import polyverify as pv
        >>> flow, compact = pv.formulation("flow", 2, 2), pv.formulation("compact", 2, 2)
        >>> assert_bijection(flow, compact, pv.to_compact(2, 2)).verdict
        'holds'
    """
    return assert_holds(
        polyverify.is_bijection(
            source, target, mapping, method=method, engine=engine, confirm=confirm, timeout=timeout
        )
    )
