"""The integer hull as a polyhedron, by the route that suits the model, before its facets are asked for."""

from typing import NamedTuple

from polyverify.engines import completeness
from polyverify.hulls.growing import grown_hull
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.hulls.listing import listed_generators
from polyverify.integrality.question import Question
from polyverify.integrality.routes import without_enumeration
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import attempting, tried, work_limit

_IDEAL_WORK = 2_000_000
_SEARCH = "that our exact search missed no integer point; it leaves no certificate"
_PROGRAMS = "our exact branch and bound for each facet, whose trees the checker has not seen"
ADVICE = "`face`, which tests one inequality without the hull"


class Span(NamedTuple):
    hull: Polyhedron  # by generators, some of which may be redundant; or by rows, if the model is ideal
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
    source = (
        "the vertices at each feasible assignment" if subject.is_mixed else "a list of the integer points"
    )
    return Span(Polyhedron(subject.variables, generators=generators), "points", f"from {source}", (_SEARCH,))


def _ideal(subject: LatticeModel) -> Span | None:
    """An ideal model is its own hull, even if it has far more vertices than can be listed."""
    verdict = None
    with work_limit(_IDEAL_WORK):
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


def spanned(subject: LatticeModel) -> Span:
    with attempting(advice=ADVICE):
        if subject.given_points is not None:
            span = Span(subject.model, "given", "from the given points, which are integer", ())
        elif subject.box is None:
            empty = Polyhedron(subject.variables, generators=Generators())
            span = Span(empty, "points", "from exact bounds on the variables", (_SEARCH,))
        else:
            span = _listed(subject, False) or _ideal(subject) or _listed(subject, True) or _grown(subject)
    if subject.has_enumerated:
        return span._replace(trusts=(*span.trusts, completeness(subject.engine)))
    return span
