"""Finds a cone that one bound cuts off, and the change of coordinates that may hide one."""

from polyverify.arithmetic.rationals import ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, scaled, variables_in, variables_of
from polyverify.integrality.searches.decomposition import Decomposition
from polyverify.integrality.searches.redundancy import ImpliedRows
from polyverify.lp.program import LinearProgram, Optimal
from polyverify.runtime.limits import check_deadline, spend


def _is_apex(system: Decomposition, point: Sparse, cap: str) -> bool:
    good = all(value.denominator == 1 for name, value in point.items() if name in system.marked)
    return good and dot(system.forms[cap], point) > 0


def _loose_rows(system: Decomposition, block: list[str], point: Sparse) -> list[str] | None:
    """The rows that are not tight at the point; None if it violates one."""
    loose = []
    for label in block:
        spend(2)
        if label in system.forms and (slack := dot(system.forms[label], point)):
            if slack < 0 or label in system.equations:
                return None
            loose.append(label)
    return loose


def _caps(system: Decomposition, block: list[str]) -> list[tuple[str, str]]:
    """The bounds of the variable that is in most rows, and of the integer one that is."""
    names = sorted(system.variables(block), key=lambda name: -len(system.holders[name]))
    chosen = dict.fromkeys([*[name for name in names if name in system.marked][:1], *names[:1]])
    caps = [(name, label) for name in chosen for label in reversed(system.bound_rows(name).values())]
    return [(name, label) for name, label in caps if system.forms[label].get(ONE, 0).denominator == 1]


def _in_section(system: Decomposition, forms: dict[str, Sparse], cap: str) -> Sparse | None:
    """With the cap's value put in, many rows become bounds, which a linear program takes in its stride."""
    [name] = variables_in(bound := forms[cap])
    fixed = {k: combine([(1, form), (-form.get(name, 0) * bound[name], bound)]) for k, form in forms.items()}
    equations = [label for label in forms if label in system.equations]
    answer = LinearProgram(variables_of(fixed.values()), fixed, equations).minimize({})
    return answer.point | {name: -bound.get(ONE, 0) * bound[name]} if isinstance(answer, Optimal) else None


def _reduced(system: Decomposition, block: list[str], cap: str, apex: Sparse) -> bool:
    if not _is_apex(system, apex, cap) or (loose := _loose_rows(system, block, apex)) is None:
        return False
    implied = ImpliedRows(system, block)
    if not all(label == cap or implied.drop(label) for label in loose):
        return False
    forms = {label: system.forms[label] for label in block if label in system.forms}
    if (point := _in_section(system, forms, cap)) is not None:
        system.cut_cone(block, cap, apex, point)
        return True
    return implied.drop(cap)  # The cone never reaches it, as in a member of a union that is empty.


def reduce_plain_cone(system: Decomposition, block: list[str]) -> None:
    """For a cone whose apex is 0 in all variables but the cap's, as in a member of Balas's union."""
    for name, cap in _caps(system, block):
        form = system.forms.get(cap)  # An earlier try may have dropped it.
        if form and _reduced(system, block, cap, {ONE: 1, name: (1 - form.get(ONE, 0)) * form[name]}):
            break


def reduce_cone(system: Decomposition, block: list[str]) -> None:
    """For a cone with any apex, such as the linearisation of one monomial. It is furthest from the cap."""
    if not (caps := _caps(system, block)):
        return
    forms = {label: system.forms[label] for label in block}
    program = LinearProgram(system.variables(block), forms, [k for k in block if k in system.equations])
    for _, cap in caps:
        answer = program.minimize(scaled(-1, forms[cap])) if cap in system.forms else None
        if isinstance(answer, Optimal) and _reduced(system, block, cap, answer.point):
            break


def _shift(system: Decomposition, name: str, shifted: dict[str, Sparse]) -> Sparse:
    """The shift of this variable that removes from its rows all others that only ever stand beside it."""
    rows = [system.forms[label] for label in system.wide_rows(name)]
    # Its bounds become rows, so this much is needed for the system to get sparser.
    if len(rows) < 2 + min(1, len(system.holders[name]) - len(rows)):
        return {}
    shortest, shift = min(rows, key=len), {}
    spend(len(rows) + 2 * len(shortest))
    for other in variables_in(shortest):
        a, b = shortest[name], shortest[other]
        if other != name and other not in shifted and all(r.get(other, 0) * a == r[name] * b for r in rows):
            spend(len(rows))
            if name not in system.marked or (other in system.marked and b % a == 0):
                shift[other] = ratio(-b, a)
    return shift


def undo_substitutions(system: Decomposition, block: list[str]) -> None:
    """Where x - y stands for a variable that an author has eliminated, x becomes that variable."""
    shifts: dict[str, Sparse] = {}
    used: set[str] = set()
    for name in sorted(system.variables(block), key=lambda name: len(system.holders[name])):
        check_deadline()
        if name not in used and (shift := _shift(system, name, shifts)):
            shifts[name] = shift
            used.update(shift)
    if shifts:
        system.substitute(shifts)
