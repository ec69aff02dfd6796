"""An integer hull's facets by symmetry class, and how many of each class the model lacks."""

from collections import Counter
from dataclasses import replace

from polyverify.answers.class_table import ClassTable, FacetClass
from polyverify.answers.facet_table import abridged
from polyverify.errors import InputError, LimitReached
from polyverify.formats.models import ModelLike
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.hulls.naming import RowMatching
from polyverify.hulls.spanning import spanned
from polyverify.lp.program import Unbounded
from polyverify.polyhedra.polyhedron import Polyhedron

_PARTLY = (
    "where the model has a part of a class, the representative may be one that it has; "
    "a smaller group, such as `variables`, splits the classes"
)


class HullForClasses:
    """`polyhedron` is what to classify, and `finished` sets the result against the model."""

    def __init__(self, model: ModelLike, engine: str) -> None:
        self._subject = subject = LatticeModel(model, engine)
        if subject.given_points is None and isinstance(subject.box, Unbounded):
            raise InputError(
                "the integer hull is unbounded, and only a polytope has classes: list its facets"
            )
        self._span = spanned(subject)
        self.polyhedron: Polyhedron = self._span.hull.replace(
            name=subject.hull_title, positional=subject.model.positional, notes=subject.notes, integer=()
        )

    def finished(self, table: ClassTable[FacetClass]) -> ClassTable[FacetClass]:
        span, model = self._span, self._subject.model
        table = replace(
            table,
            obtained=f"{span.obtained}, and then {table.obtained}",
            trusts=(*span.trusts, *table.trusts),
        )
        present = Counter({kind.name: kind.size for kind in table})
        if span.method != "given" and (table.classes or table.equations):
            matching = RowMatching(self._subject.relaxation, table.equations)
            present = _rows_in_each_class(matching, table)
            old, new = matching.equations()
            lacked = (
                [f"the model lacks these equations: {abridged([row.name for row in new])}"] if new else []
            )
            table = replace(table, equations=old + new, notes=(*table.notes, *lacked))
        classes = [kind._replace(lacking=kind.size - present[kind.name]) for kind in table]
        if any(0 < present[kind.name] < kind.size for kind in table):
            table = replace(table, notes=(*table.notes, _PARTLY))
        return replace(
            table.with_classes(classes),
            subject=self.polyhedron.replace(integer=model.integer, objective=model.objective),
        )


def _rows_in_each_class(matching: RowMatching, table: ClassTable[FacetClass]) -> Counter[str]:
    present: Counter[str] = Counter()
    for row in matching.inequalities.values():
        try:
            if kind := table.class_of(row):
                present[kind.name] += 1
        except LimitReached:
            if table.complete:  # Otherwise the row is in a class that the search did not reach.
                raise
    return present
