"""How do I write a union of polyhedra as an ideal mixed-integer model?"""

from collections.abc import Iterable

from polyverify.answers.facet_table import abridged
from polyverify.certificates.remarks import is_empty
from polyverify.display.typeset import counted
from polyverify.errors import InputError
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.unions import balas_formulation, recede_alike
from polyverify.runtime.limits import time_limit

_CONES_DIFFER = (
    "the members are unbounded in different directions, so this allows more than their union: "
    "the chosen member, plus the unbounded directions of all the others"
)


def _over(member: Polyhedron, lead: Polyhedron, number: int) -> Polyhedron:
    """With the variables of `lead`. Stand-in names match by position."""
    if set(member.variables) == set(lead.variables):
        return member
    if not member.positional or len(member.variables) != len(lead.variables):
        odd = sorted(set(member.variables) ^ set(lead.variables))
        raise InputError(
            f"the members of a union need the same variables, and member {number} differs in {abridged(odd)}"
        )
    names = dict(zip(member.variables, lead.variables))
    rows = [
        Row({names[name]: a for name, a in row.coefficients.items()}, row.relation, row.rhs, row.name)
        for row in member.rows
    ]
    return Polyhedron(lead.variables, rows, generators=member.generators)


def union(polyhedra: Iterable[ModelLike], *, name: str = "", timeout: float | None = None) -> Polyhedron:
    """Balas's formulation of a union: an ideal model whose relaxation projects onto the closed convex hull.

    The binary variable `member_k` chooses the k-th member. One that is given by rows gets a copy `x_in_k` of
    each variable x, and one that is given by points gets a weight for each generator. A name that is taken
    gets a further `_`. An empty member is never chosen. If the members are unbounded in different
    directions, the model allows more than their union, and a note says so.

    Args:
        polyhedra: Polyhedra or models over the same variables. Their integrality marks are relaxed.
        name: What verdicts call it.
        timeout: Seconds after which `LimitReached` is raised.

    Returns:
        A polyhedron over the members' variables and the new ones. Its `integer` variables are the `member_k`.

    Example:
        >>> import polyverify as pv
        >>> either = pv.union([pv.Polyhedron.from_points([(0,), (1,)]), pv.Polyhedron.from_points([(5,)])])
        >>> either.integer, pv.is_ideal(either).verdict, pv.project(either, ["x1"]).rows
        (('member_1', 'member_2'), 'holds', (r1: x1 >= 0, r2: x1 <= 5))
    """
    if isinstance(polyhedra, str) or not isinstance(polyhedra, Iterable):
        raise InputError(f"a union needs a list of polyhedra, not one {type(polyhedra).__name__}")
    if not (given := [as_polyhedron(member) for member in polyhedra]):
        raise InputError("a union needs at least one polyhedron")
    lead = next((member for member in given if not member.positional), given[0])
    members = [_over(member, lead, number) for number, member in enumerate(given, start=1)]
    notes = [f"member {k}: {note}" for k, member in enumerate(given, start=1) for note in member.notes]
    with time_limit(timeout):
        # The rows of an empty member may still allow directions, which would get into the hull.
        empty = [k for k, member in enumerate(members) if is_empty(member)]
        for k in empty:
            members[k] = Polyhedron(lead.variables, generators=Generators())
            notes.append(f"member {k + 1} is empty, so it is never chosen")
        if not recede_alike([member for k, member in enumerate(members) if k not in empty]):
            notes.append(_CONES_DIFFER)
        model = balas_formulation(lead.variables, members)
    return model.replace(name=name or f"the union of {counted(len(members), 'member')}", notes=notes)
