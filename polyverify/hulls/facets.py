"""The table of an integer hull's facets, set against the model's own rows."""

from functools import partial

from polyverify.answers.facet_table import Facet
from polyverify.answers.hull_table import HullTable
from polyverify.answers.subject import outline
from polyverify.certificates.remarks import is_empty
from polyverify.engines import completeness
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.hulls.naming import RowMatching
from polyverify.hulls.spanning import ADVICE, spanned
from polyverify.polyhedra.conversion import CONTRADICTION
from polyverify.polyhedra.half_spaces import unneeded_rows
from polyverify.polyhedra.readable import UNTIDIED
from polyverify.polyhedra.unions import is_bounded
from polyverify.runtime.limits import attempting, finishing


def hull_table(subject: LatticeModel) -> HullTable:
    span = spanned(subject, for_facets=True)
    table = partial(
        HullTable,
        title=subject.hull_title,
        variables=subject.variables,
        method=span.method,
        obtained=span.obtained,
        positional=subject.model.positional,
        outline=outline(subject.model).replace(name="t" + subject.hull_title[1:], notes=()),
    )
    generators, trusts, notes = span.hull.generators, span.trusts, subject.notes
    is_listed = span.method == "points" and generators is None  # Its rows are the facets already.
    if not is_listed and is_empty(span.hull):
        new = not is_empty(subject.model)
        notes += ("there is no integer point" if new else "there is no point, even in the relaxation",)
        facets = [Facet(CONTRADICTION, "contradiction", new=new)]
        return table(equations=[], count=0, facets=facets, notes=notes, trusts=trusts)
    with attempting(advice=f"--classes, if the model has symmetries; or {ADVICE}"):
        rows = span.hull.rows if is_listed else span.hull.facets(subject.engine).rows
    if generators is not None:
        trusts = tuple(dict.fromkeys([*trusts, completeness(subject.engine)]))
    model = subject.model if span.method == "given" else subject.relaxation
    with finishing() as tidying:
        if (is_listed or generators) and not is_bounded(model if is_listed else span.hull):
            notes += ("the hull is unbounded, in the same directions as the relaxation",)
        matching = RowMatching(model, [row for row in rows if row.is_equation])
        old, new_equations = matching.equations()
        inequalities = [row for row in rows if not row.is_equation]
        named = partial(matching.facets, inequalities, as_written=subject.model.generators is None)
        if (tidy := tidying(named)) is None:
            notes += (UNTIDIED,)
        facets = named(tidy=False) if tidy is None else tidy
        kept = [*old, *(facet.row for facet in facets)]
        return table(
            equations=old + new_equations,
            new_equations=tuple(new_equations),
            count=len(facets),
            facets=facets,
            redundant=unneeded_rows(subject.model, kept),
            notes=notes,
            trusts=trusts,
        )
