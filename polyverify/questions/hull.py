"""What is the convex hull of a model's integer points, and which of its facets does the model lack?"""

from dataclasses import replace
from functools import partial
from typing import Literal, overload

from polyverify.answers.class_table import ClassTable, FacetClass
from polyverify.answers.facet_table import Facet
from polyverify.answers.hull_table import HullTable
from polyverify.answers.vertex_table import VertexTable
from polyverify.engines import backend, completeness
from polyverify.errors import InputError
from polyverify.formats.models import ModelLike
from polyverify.limits import attempting, recording_tries, time_limit
from polyverify.polyhedra.conversion import CONTRADICTION
from polyverify.questions.classes import facet_classes
from polyverify.questions.classifying.group_choice import GroupLike
from polyverify.questions.hulls.by_class import HullForClasses
from polyverify.questions.hulls.lattice_model import LatticeModel
from polyverify.questions.hulls.naming import Comparison
from polyverify.questions.hulls.spanning import ADVICE, spanned
from polyverify.questions.remarks import is_empty
from polyverify.questions.vertices import vertex_table


def _facet_table(subject: LatticeModel) -> HullTable:
    span = spanned(subject)
    table = partial(
        HullTable,
        title=subject.hull_title,
        variables=subject.variables,
        method=span.method,
        obtained=span.obtained,
        positional=subject.model.positional,
        integer=subject.integer,
        objective=subject.model.objective,
    )
    generators, trusts, notes = span.hull.generators, span.trusts, subject.notes
    if is_empty(span.hull):
        new = not is_empty(subject.model)
        notes += ("there is no integer point" if new else "there is no point, even in the relaxation",)
        facets = [Facet(CONTRADICTION, "contradiction", new=new)]
        return table(equations=[], count=0, facets=facets, notes=notes, trusts=trusts)
    with attempting(advice=f"--classes, if the model has symmetries; or {ADVICE}"):
        rows = span.hull.facets(subject.engine).rows
    if generators is not None:
        trusts = tuple(dict.fromkeys([*trusts, completeness(subject.engine)]))
        if generators.rays or generators.lines:
            notes += ("the hull is unbounded, in the same directions as the relaxation",)
    model = subject.model if span.method == "given" else subject.relaxation
    comparison = Comparison(model, [row for row in rows if row.is_equation])
    old, new_equations = comparison.equations()
    inequalities = [row for row in rows if not row.is_equation]
    facets = comparison.facets(inequalities, as_written=subject.model.generators is None)
    kept = {row.name for row in [*old, *(facet.row for facet in facets)]}
    return table(
        equations=old + new_equations,
        new_equations=tuple(new_equations),
        count=len(facets),
        facets=facets,
        redundant=tuple(row.name for row in subject.model.rows if row.name not in kept),
        notes=notes,
        trusts=trusts,
    )


def hull_vertices(model: ModelLike, engine: str) -> VertexTable:
    subject = LatticeModel(model, engine)
    span = spanned(subject)
    table = vertex_table(span.hull, engine=engine)
    return replace(
        table,
        title=subject.hull_title,
        obtained=f"{span.obtained}, and then {table.obtained}",
        positional=subject.model.positional,
        notes=subject.notes,
    )


@overload
def integer_hull(
    model: ModelLike, *, classes: Literal[False] = False, engine: str = "auto", timeout: float | None = None
) -> HullTable: ...
@overload
def integer_hull(
    model: ModelLike,
    *,
    classes: Literal[True],
    group: GroupLike = "affine",
    engine: str = "auto",
    timeout: float | None = None,
) -> ClassTable[FacetClass]: ...
def integer_hull(
    model: ModelLike,
    *,
    classes: bool = False,
    group: GroupLike = "affine",
    engine: str = "auto",
    timeout: float | None = None,
) -> HullTable | ClassTable[FacetClass]:
    """The convex hull of a model's integer or mixed-integer points, set against the model's own rows.

    If no variable is marked, all count as integer. The model may be unbounded, or have no integer point.

    Args:
        model: A model or a polyhedron, by rows or by points.
        classes: Find the facets by symmetry class, without listing them all. The hull must be bounded.
        group: With `classes`, which symmetries count, as for `facet_classes`.
        engine: What enumerates.
        timeout: Seconds after which `LimitReached` is raised. A search for classes returns those so far.

    Returns:
        A table like that of `facet_table`. The model's rows keep their names, and each facet's `new` is
        true if the model has no such row, up to scale and the hull's equations. It also has
        `new_equations`, `new_rows` (all that the model lacks), `redundant` (the names of the rows that
        the hull does not need) and `trusts`. Its `polyhedron()` keeps the marks and the objective.
        With `classes`, the table of `facet_classes`: each class has `lacking`, the number of its facets
        that the model has no row for, and `new`, which is true if there are any.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model("pair")
        >>> a, b = model.variable("a", binary=True), model.variable("b", binary=True)
        >>> model.add(2 * a + 2 * b <= 3, "cap")
        >>> [(facet.row, facet.new) for facet in pv.integer_hull(model)]
        [(lower_a: a >= 0, False), (lower_b: b >= 0, False), (new_1: a + b <= 1, True)]
    """
    backend(engine)
    if not classes and group != "affine":
        raise InputError("group goes with classes=True")
    with time_limit(timeout), recording_tries():
        if not classes:
            return _facet_table(LatticeModel(model, engine))
        hull = HullForClasses(model, engine)
        table = facet_classes(hull.polyhedron, group=group, engine=engine)
    return hull.finished(table)
