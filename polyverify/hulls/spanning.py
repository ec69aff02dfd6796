"""The integer hull as a polyhedron, by the route that suits the model, before its facets are asked for."""

from typing import NamedTuple

from polyverify.engines import completeness
from polyverify.hulls.by_union import few_assignments, rows_of_union
from polyverify.hulls.growing import grown_hull
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.hulls.listing import listed_generators
from polyverify.integer.points.box import volume
from polyverify.integrality.question import Question
from polyverify.integrality.routes import without_enumeration
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import attempting, tried, work_limit

_IDEAL_WORK, _IDEAL_WORK_PER_NONZERO = 2_000_000, 500
_FEW_POINTS = 100_000
_SLICES = "from the polyhedra at the feasible assignments"
_SEARCH = "that our exact search missed no integer point; it leaves no certificate"
_PROGRAMS = "our exact branch and bound for each facet, whose trees the checker has not seen"
ADVICE = "`face`, which tests one inequality without the hull"


class Span(NamedTuple):
    hull: Polyhedron  # by generators, some of which may be redundant; or by rows
    method: str
    obtained: str
    trusts: tuple[str, ...]


def _listed(subject: LatticeModel, last_resort: bool) -> Span | None:
    if not isinstance(box := subject.box, dict):
        return None
    if last_resort and any(high - low > 1 for low, high in box.values()):
        return None
    with attempting("listing the integer points"):
        generators = listed_generators(subject, box, last_resort)
    if generators is None:
        tried("listing the integer points, which are too many")
        return None
    source = _SLICES if subject.is_mixed else "from a list of the integer points"
    return Span(Polyhedron(subject.variables, generators=generators), "points", source, (_SEARCH,))


def _united(subject: LatticeModel) -> Span | None:
    if not (assignments := few_assignments(subject)):
        return None
    with attempting("finding the hull of the polyhedra at the feasible assignments"):
        rows = rows_of_union(subject, assignments)
    subject.has_enumerated = True
    return Span(Polyhedron(subject.variables, rows), "points", _SLICES, (_SEARCH,))


def _may_have_many_points(subject: LatticeModel) -> bool:
    """Each continuous variable is taken to double the vertices."""
    if not isinstance(subject.box, dict):
        return True
    return volume(subject.box) << (len(subject.variables) - len(subject.integer)) > _FEW_POINTS


def _ideal(subject: LatticeModel) -> Span | None:
    """An ideal model is its own hull, even if it has far more vertices than can be listed."""
    verdict = None
    nonzeros = sum(len(row.coefficients) for row in subject.relaxation.rows)
    with work_limit(_IDEAL_WORK + _IDEAL_WORK_PER_NONZERO * nonzeros):
        verdict = without_enumeration(Question(subject.relaxation, "ideal"), subject.engine, must=True)
    if not verdict:
        return None
    return Span(subject.relaxation, "ideal", "from the model's own rows, since it is ideal", verdict.trusts)


def _grown(subject: LatticeModel) -> Span:
    with attempting("growing the hull by integer programs"):
        hull = grown_hull(subject)
    return Span(
        hull, "oracle", "by optimising over the integer points until each facet is proved", (_PROGRAMS,)
    )


def spanned(subject: LatticeModel, for_facets: bool = False) -> Span:
    """If it is only `for_facets`, the route "points" may give those straight away, in place of generators."""
    with attempting(advice=ADVICE):
        if subject.given_points is not None:
            span = Span(subject.model, "given", "from the given points, which are integer", ())
        elif subject.box is None:
            empty = Polyhedron(subject.variables, generators=Generators())
            span = Span(empty, "points", "from exact bounds on the variables", (_SEARCH,))
        else:
            is_large = _may_have_many_points(subject)
            span = (
                (_ideal(subject) if is_large else None)
                or (_united(subject) if for_facets else None)
                or _listed(subject, False)
                or (None if is_large else _ideal(subject))
                or _listed(subject, True)
                or _grown(subject)
            )
    if subject.has_enumerated:
        return span._replace(trusts=(*span.trusts, completeness(subject.engine)))
    return span
