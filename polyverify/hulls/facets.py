"""The table of an integer hull's facets, set against the model's own rows."""

from functools import partial

from polyverify.answers.facet_table import Facet
from polyverify.answers.hull_table import HullTable
from polyverify.certificates.remarks import is_empty
from polyverify.engines import completeness
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.hulls.naming import Comparison
from polyverify.hulls.spanning import ADVICE, spanned
from polyverify.polyhedra.conversion import CONTRADICTION
from polyverify.runtime.limits import attempting


def hull_table(subject: LatticeModel) -> HullTable:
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
