"""What is the hull of a model's integer points, and which of its facets does the model lack?"""

from dataclasses import replace
from functools import partial
from typing import Literal, overload

from polyverify.answers.class_table import ClassTable, FacetClass
from polyverify.answers.hull_table import HullTable
from polyverify.answers.subject import outline
from polyverify.answers.vertex_table import VertexTable
from polyverify.classification.group_choice import GroupLike
from polyverify.engines import backend
from polyverify.errors import InputError
from polyverify.families.recognition import NamedClasses, with_families
from polyverify.families.roster import FamiliesLike, Roster
from polyverify.formats.marks import marked
from polyverify.formats.models import ModelLike
from polyverify.hulls.facets import hull_table
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.hulls.spanning import spanned
from polyverify.lists import tables as evidence
from polyverify.questions.classes import facet_classes
from polyverify.questions.listings import vertex_table
from polyverify.runtime.files import PathLike
from polyverify.runtime.limits import recording_tries, time_limit


def hull_vertices(model: ModelLike, engine: str) -> VertexTable:
    subject = LatticeModel(model, engine)
    span = spanned(subject)
    table = vertex_table(span.hull, engine=engine)
    return replace(
        table,
        title=subject.hull_title,
        obtained=f"{span.obtained}, and then {table.obtained}",
        positional=subject.model.positional,
        trusts=tuple(dict.fromkeys([*span.trusts, *table.trusts])),
        notes=subject.notes,
        outline=outline(subject.model),
        evidence=partial(evidence.of_hull, subject.model, engine),
    )


@overload
def integer_hull(
    model: ModelLike,
    *,
    classes: Literal[False] = False,
    families: FamiliesLike = (),
    all_integer: bool = False,
    engine: str = "auto",
    timeout: float | None = None,
) -> HullTable: ...


@overload
def integer_hull(
    model: ModelLike,
    *,
    classes: Literal[True],
    group: GroupLike = "affine",
    families: FamiliesLike = (),
    all_integer: bool = False,
    engine: str = "auto",
    timeout: float | None = None,
    jobs: int | None = None,
    out: PathLike | None = None,
    scheduler: str | None = None,
) -> ClassTable[FacetClass]: ...


def integer_hull(
    model: ModelLike,
    *,
    classes: bool = False,
    group: GroupLike = "affine",
    families: FamiliesLike = (),
    all_integer: bool = False,
    engine: str = "auto",
    timeout: float | None = None,
    jobs: int | None = None,
    out: PathLike | None = None,
    scheduler: str | None = None,
) -> HullTable | ClassTable[FacetClass]:
    """The convex hull of a model's integer or mixed-integer points, set against the model's own rows.

    If no variable is marked, all count as integer. The model may be unbounded, or have no integer point.

    Args:
        model: A model or a polyhedron, by rows or by points.
        classes: Find the facets by symmetry class, without listing them all. The hull must be bounded.
        group: With `classes`, which symmetries count, as for `facet_classes`.
        families: Rows to recognise among the facets, as for `audit`.
        all_integer: Take every variable as integer, whatever the model's marks.
        engine: What enumerates.
        timeout: Seconds after which `LimitReached` is raised. A search for classes returns those so far.
        jobs, out, scheduler: With `classes`, as for `facet_classes`.

    Returns:
        A `HullTable`. The model's rows keep their names, and each facet's `new` is true if the model has
        no such row, up to scale and the hull's equations. Its `family` is the name of the model's row up to
        the first `_`, or else that of the first given family that has it, or else "facet".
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
    if not classes and (group, jobs, out, scheduler) != ("affine", None, None, None):
        raise InputError("each of group, jobs, out and scheduler goes with classes=True")
    model = marked(model, all_integer)
    with time_limit(timeout), recording_tries():
        if not classes:
            subject = LatticeModel(model, engine)
            roster = Roster(families, subject.model)
            table = with_families(hull_table(subject), roster, subject.model)
            return replace(table, evidence=partial(evidence.of_hull, subject.model, engine))
        hull = NamedClasses(model, families, engine)
        found = facet_classes(
            hull.polyhedron, group=group, engine=engine, jobs=jobs, out=out, scheduler=scheduler
        )
    return hull.finished(found)
